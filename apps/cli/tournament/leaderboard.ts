import { AuctionServer } from "#auctioneer";
import type { Leaderboard } from "../../web/tournament/leaderboard.js";
import { type NetworkFlags, networkOf } from "../network.js";
import type { StatusLine } from "../output/status-line.js";

export async function createLeaderboard(line: StatusLine): Promise<Leaderboard> {
  const { Leaderboard } = await import("../../web/tournament/leaderboard.js");
  return new Leaderboard((link) => line.say(`Open the leaderboard:\n\n  ${link}\n`));
}

/** For a tournament that no agent joins. With an empty roster, no bidder gets in. */
export async function serveAlone(leaderboard: Leaderboard, flags: NetworkFlags): Promise<AuctionServer> {
  const server = new AuctionServer({ ...networkOf(flags), joinCode: undefined, roster: new Map(), pages: leaderboard });
  await server.open();
  leaderboard.opened(server, 0);
  return server;
}
