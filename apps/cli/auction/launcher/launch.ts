import { availableParallelism } from "node:os";
import type { AuctionResult, KnownBidders } from "#auctioneer";
import { secretSeed } from "#random";
import type { Scenario } from "#scenarios";
import { indices } from "#support";
import { printResult } from "../../output/result.js";
import { strategySeed } from "../answers-of.js";
import type { AuctionFlags } from "../flags.js";
import { servingUntilInterrupted } from "../interruption.js";
import { Children } from "./children.js";
import { errorOf } from "./messages.js";

/** Up to so many bidders get a process each. More share one for each core, since each costs time and memory to start. */
const SMALL_MARKET = 10;
const MOST_PROCESSES = 32;
/** If the whole run is being killed, a child may go first. That must not be reported, or stored as a drop. */
const CRASH_DELAY_MS = 500;
const GOODBYE_MS = 2000;

interface LaunchFlags extends AuctionFlags {
  readonly processes?: number;
}

function conductAcross(children: Children, scenario: Scenario, known: KnownBidders, flags: LaunchFlags) {
  const { items } = scenario;
  const bidders = scenario.bidders.map((bidder) => ({ ...bidder, token: secretSeed() }));
  const cores = Math.min(MOST_PROCESSES, availableParallelism());
  const processes = Math.min(
    bidders.length,
    flags.processes ?? (bidders.length <= SMALL_MARKET ? SMALL_MARKET : cores),
  );

  return new Promise<AuctionResult>((resolve, reject) => {
    const shortly = (report: () => void): void => void setTimeout(report, CRASH_DELAY_MS);
    const crashes: (() => void)[] = [];
    let isListening = false;

    const auctioneer = children.start("auctioneer-process", {
      crashed: (how) => shortly(() => reject(new Error(`The auctioneer's process ${how}.`))),
      told(message) {
        if (message.type === "listening") handOut(message.url, message.seed).catch(reject);
        else if (message.type === "result") resolve(message.result);
        else reject(errorOf(message));
      },
    });
    auctioneer.tell({ type: "open", items, known, tokens: bidders.map(({ token }) => token), flags });

    const hosts = indices(processes).map((place) => {
      const own = bidders.filter((_, seat) => seat % processes === place);
      const child = children.start("bidder-process", {
        told: (message) => message.type === "failed" && reject(errorOf(message)),
        crashed(how) {
          const names = own.map(({ name }) => name);
          const report = (): void => auctioneer.tell({ type: "crashed", names, reason: `its process ${how}` });
          shortly(() => (isListening ? report() : crashes.push(report)));
        },
      });
      return { child, own };
    });

    async function handOut(url: string, seed: string): Promise<void> {
      isListening = true;
      for (const report of crashes) report();
      // A new auction does not wait for the code that reads records to load.
      const asked = flags.resume ? (await import("../asked-before.js")).askedBefore(bidders, flags) : undefined;
      const shareOf = (name: string) => ({ seed: strategySeed(seed, name), asked: asked?.get(name) });
      for (const { child, own } of hosts) {
        child.tell({
          url,
          items,
          isCrowded: processes > cores,
          bidders: own.map((bidder) => ({ ...bidder, ...shareOf(bidder.name) })),
        });
      }
    }
  });
}

/** Each bidder process is handed its own valuations alone, and the auctioneer's process none. */
export async function launch(scenario: Scenario, known: KnownBidders, flags: LaunchFlags): Promise<void> {
  const children = new Children();
  try {
    printResult(await conductAcross(children, scenario, known, flags), flags);
    if (flags.dashboard) {
      const interrupted = servingUntilInterrupted();
      children.releaseSignals();
      await interrupted;
    } else await children.stop(GOODBYE_MS);
  } finally {
    await children.stop();
  }
}
