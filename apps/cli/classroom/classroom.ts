import { basename, extname } from "node:path";
import { type NetworkOptions, sha256 } from "#auctioneer";
import { isLoopback } from "#auctioneer/server/addresses.js";
import {
  type ClassFile,
  Classroom,
  hostClass,
  isUnattended,
  marketOf,
  type Plan,
  resultOf,
  STORY_MARKETS,
  termsOf,
} from "#classroom";
import { resolveEach, type Tuning } from "#mechanism";
import { counted, InputError, printable } from "#support";
import { chooseMechanism } from "#user-files/mechanism-file.js";
import { ClassPages } from "../../web/server/class-pages.js";
import { servingUntilInterrupted } from "../auction/interruption.js";
import { joinCommand, type NetworkFlags, networkOf } from "../network.js";
import { tuningOf } from "../options.js";
import { printJson } from "../output/json.js";
import { loadScenario, type ScenarioOptions } from "../scenario-input.js";
import { findClass, type StoreFlags } from "./find-class.js";
import { formatClass } from "./print-class.js";
import { SheetFiles, type SheetFlags } from "./sheet-files.js";

const GROUP_SIZE = 4;

interface ClassFlags extends StoreFlags, SheetFlags, NetworkFlags, ScenarioOptions, Tuning {
  readonly json?: boolean;
  readonly mechanism?: readonly string[];
  readonly groupSize?: number;
  readonly clock?: number;
  readonly auctions?: number;
  readonly answerTimeout?: number;
  readonly reconnectTimeout?: number;
}

async function planOf(path: string | undefined, flags: ClassFlags): Promise<Plan> {
  const { groupSize = GROUP_SIZE, clock: seconds, expect, auctions } = flags;
  const given = path === undefined ? [] : [marketOf(await loadScenario(path, flags), basename(path, extname(path)))];
  const typed = [...new Set(flags.mechanism)];
  const [settings, choices] = [tuningOf(flags), await Promise.all(typed.map(chooseMechanism))];
  const names = resolveEach(choices, settings).map(({ mechanism }) => mechanism);
  const mechanisms = flags.mechanism?.map((text) => names[typed.indexOf(text)]);
  const own = choices.filter((choice) => typeof choice === "object");
  const markets = [...given, ...STORY_MARKETS];
  const plan = { mechanisms, own, settings, markets, groupSize, seconds, expect, auctions };
  for (const mechanism of mechanisms ?? ["wrapped-midr"]) termsOf(plan, { mechanism, market: 0, groupSize });
  return plan;
}

/** Where others can reach the class it needs tokens, and a QR code can carry one that nobody had to think of. */
function withJoinCode(network: NetworkOptions, { header }: ClassFile): NetworkOptions {
  const { host = "127.0.0.1", publicUrl, roster, joinCode = header.joinCode } = network;
  return roster || (isLoopback(host) && publicUrl === undefined) ? network : { ...network, joinCode };
}

/** Keeps the terminal and the tables up to date. */
function followAuctions(room: Classroom, sheets: SheetFiles): void {
  let told = room.lesson.last?.id;
  room.watch(() => {
    const { last } = room.lesson;
    if (!last || last.id === told) return;
    told = last.id;
    const title = last.isPractice ? "Practice" : `Auction ${last.number}`;
    console.error(`${title} (${last.mechanism}): ${counted(last.seats.length, "seat")} settled.`);
    // A spreadsheet may hold a file open, which is no reason to stop a class.
    if (!last.isPractice) for (const { message } of sheets.write()) console.error(`candor: note: ${message}`);
  });
}

function howToStartAnew({ record, resume }: StoreFlags): string {
  if (record !== undefined) return `name another file with --record${resume ? ", without --resume" : ""}`;
  return resume ? "give --new in place of --resume" : "add --new";
}

async function hold(room: Classroom, file: ClassFile, network: NetworkOptions, flags: ClassFlags): Promise<void> {
  const { lesson, plan } = room;
  const sheets = new SheetFiles(lesson, flags);
  const pages = new ClassPages(room, { ...network, lecturerToken: file.header.lecturerToken });
  const hosted = await hostClass(room, network, pages);
  let isInterrupted = false;
  const interrupt = (): void => {
    isInterrupted = true;
    room.end();
  };
  try {
    const [path, link] = [printable(file.path), pages.opened(hosted.server)];
    const sofar = `${counted(lesson.members.size, "bidder")} and ${counted(lesson.settled.length, "auction")} so far`;
    console.error(file.isResumed ? `Going on from ${path}, with ${sofar}.` : `Storing the class in ${path}.`);
    if (file.isResumed) console.error(`For a new class instead, press Ctrl-C and ${howToStartAnew(flags)}.`);
    console.error(`Open this on the projector. It controls the class, so keep the link to yourself:\n\n  ${link}\n`);
    console.error(
      `People scan the QR code there. A program joins with:${joinCommand(hosted.server.url, network, "--dealt")}`,
    );
    followAuctions(room, sheets);
    // An unattended class has no result until its last auction, so Ctrl-C leaves it to be resumed.
    if (!isUnattended(plan)) process.once("SIGINT", interrupt);
    room.begin();
    await room.ended;
    process.off("SIGINT", interrupt);

    const result = resultOf(lesson);
    if (flags.json) printJson(result);
    else console.log(formatClass(result));
    if (result.auctions.length > 0) console.error(`\nFor the lesson as one page: candor report ${path}`);
    const [failure] = sheets.write();
    await hosted.dismiss();
    if (failure) throw failure;
    if (!isUnattended(plan) && !isInterrupted) await servingUntilInterrupted();
  } finally {
    await hosted.close();
  }
}

export async function classroom(path: string | undefined, flags: ClassFlags): Promise<void> {
  const plan = await planOf(path, flags);
  const timeouts = { answerSeconds: flags.answerTimeout, reconnectSeconds: flags.reconnectTimeout };
  const network = { ...networkOf(flags), ...timeouts };
  if (network.roster && (plan.expect ?? 0) > network.roster.size) {
    throw new InputError(`The roster has only ${counted(network.roster.size, "name")}.`);
  }
  // The built-in markets are left out, so that an upgrade does not hide a class from its command.
  // So is a mechanism's code, so that a class can go on once its file is mended.
  const given = path === undefined ? undefined : plan.markets[0];
  const file = await findClass(
    flags,
    sha256(JSON.stringify([{ ...plan, own: undefined, markets: given }, flags.seed])),
  );
  try {
    await hold(new Classroom(file, plan, flags.reconnectTimeout), file, withJoinCode(network, file), flags);
  } finally {
    file.close();
  }
}
