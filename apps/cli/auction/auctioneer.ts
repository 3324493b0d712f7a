import { type AuctionEvent, openAuction } from "#auctioneer";
import { counted, InputError, quote } from "#support";
import { joinCommand, type NetworkFlags, networkOf } from "../network.js";
import { showProgress } from "../output/progress.js";
import { printResult } from "../output/result.js";
import { StatusLine } from "../output/status-line.js";
import { loadScenario, type ScenarioOptions } from "../scenario-input.js";
import { extrasOf } from "./extras.js";
import { type AuctionFlags, optionsOf, withCheckedTable } from "./flags.js";
import { servingUntilInterrupted } from "./interruption.js";

const LINGER_NOTICE_MS = 1500;

/** Tells of arrivals and losses, which the progress line leaves out. */
function showPresence(line: StatusLine): (event: AuctionEvent) => void {
  let connected = new Set<string>();
  return (event) => {
    if (event.type !== "presence") return;
    const dropped = new Set(event.bidders.filter(({ state }) => state === "dropped").map(({ name }) => name));
    const now = new Set(event.bidders.filter(({ state }) => state === "connected").map(({ name }) => name));
    const count = `(${now.size} connected)`;
    for (const name of now) if (!connected.has(name)) line.say(`${quote(name)} joined ${count}.`);
    for (const name of connected) {
      if (!now.has(name)) line.say(`${quote(name)} ${dropped.has(name) ? "is out" : "is away"} ${count}.`);
    }
    connected = now;
  };
}

export async function auctioneer(
  path: string,
  given: AuctionFlags & NetworkFlags & ScenarioOptions & { readonly byHand?: boolean },
): Promise<void> {
  const { items, bidders } = await loadScenario(path, given);
  const flags = await withCheckedTable(given, items);
  const network = networkOf(flags);
  const { deadline: deadlineSeconds } = flags;
  const expect = flags.expect ?? network.roster?.size ?? ((!flags.byHand && bidders.length) || undefined);
  if (expect === undefined && deadlineSeconds === undefined && !flags.dashboard && !flags.resume) {
    throw new InputError("Say when to start: give --expect N bidders, a --deadline in seconds, or both.");
  }

  const line = new StatusLine();
  const displays = [showPresence(line), showProgress(line)];
  const onEvent = (event: AuctionEvent): void => {
    for (const show of displays) show(event);
  };
  const options = { ...(await optionsOf(flags)), ...(await extrasOf(flags)), ...network };
  const auction = await openAuction({ ...options, items, expect, deadlineSeconds, onEvent });
  try {
    if (auction.isResumed) line.say(`Going on from the record at ${auction.url}. Its bidders can reconnect.`);
    else if (expect === undefined && deadlineSeconds === undefined && !flags.dashboard) {
      throw new InputError("That auction had not started, so give --expect N or --deadline again.");
    } else {
      const whom = expect === undefined ? "bidders" : counted(expect, "bidder");
      const until = deadlineSeconds === undefined ? "" : `, for ${counted(deadlineSeconds, "second")} at most`;
      line.say(
        `Waiting for ${whom}${until}. Each bidder types:${joinCommand(auction.url, network, "--valuation FILE")}`,
      );
    }
    printResult(await auction.result, flags);
    if (flags.dashboard) return await servingUntilInterrupted();
    const notice = setTimeout(() => line.say("Keeping the outcome for bidders who are away."), LINGER_NOTICE_MS);
    await auction.ended;
    clearTimeout(notice);
  } finally {
    line.clear();
    await auction.close();
  }
}
