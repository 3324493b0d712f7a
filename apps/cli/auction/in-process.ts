import { type AuctionEvent, AuctionServer, type KnownBidders, runAmong, type Terms } from "#auctioneer";
import type { Oracle } from "#bundles";
import type { Scenario } from "#scenarios";
import { showProgress } from "../output/progress.js";
import { printResult } from "../output/result.js";
import { oracleOf, strategySeed } from "./answers-of.js";
import { askedBefore } from "./asked-before.js";
import { extrasOf } from "./extras.js";
import { type AuctionFlags, optionsOf } from "./flags.js";
import { servingUntilInterrupted } from "./interruption.js";

export async function runInProcess(
  { items, bidders }: Scenario,
  known: KnownBidders,
  flags: AuctionFlags,
): Promise<void> {
  const { dashboard, log } = await extrasOf(flags);
  // It serves the dashboard's pages. With an empty roster, no bidder gets in.
  const server = dashboard && new AuctionServer({ port: flags.port, roster: new Map(), log, pages: dashboard });
  const progress = showProgress();
  const onEvent = (event: AuctionEvent): void => {
    dashboard?.notice(event);
    progress(event);
  };
  const oraclesFor = ({ seed, settings }: Terms): Oracle[] => {
    const expected = bidders.length;
    if (server) dashboard.opened({ items, settings, url: server.url, expected, access: "private", start() {} });
    onEvent({ type: "presence", bidders: bidders.map(({ name }) => ({ name, state: "connected" })) });
    const asked = askedBefore(bidders, flags);
    return bidders.map((bidder) =>
      oracleOf({ ...bidder, seed: strategySeed(seed, bidder.name), asked: asked.get(bidder.name) }, items),
    );
  };

  try {
    await server?.open();
    printResult(await runAmong(known, oraclesFor, { ...(await optionsOf(flags)), items, onEvent }), flags);
    if (dashboard) await servingUntilInterrupted();
  } finally {
    await server?.close();
  }
}
