import type { NetworkOptions } from "#auctioneer";
import { counted, InputError, quote, timerMilliseconds } from "#support";
import { agentsStillNeeded, NetworkAgents, type SeriesStore, type Tournament } from "#tournament";
import type { Leaderboard } from "../../web/tournament/leaderboard.js";
import { joinCommand, type NetworkFlags, networkOf } from "../network.js";
import type { StatusLine } from "../output/status-line.js";

/** Where the organiser is told what happens. */
export interface Displays {
  readonly line: StatusLine;
  readonly leaderboard?: Leaderboard;
}

async function listen(tournament: Tournament, network: NetworkOptions, expect: number, displays: Displays) {
  const { line, leaderboard } = displays;
  const agents = new NetworkAgents(tournament, { ...network, pages: leaderboard });
  agents.server.lobby.watch((bidder) => {
    if (bidder?.state === "connected")
      line.say(`${quote(bidder.name)} joined (${agents.connected.length} of ${expect}).`);
  });
  await agents.server.open();
  leaderboard?.opened(agents.server, expect);
  const command = joinCommand(agents.server.url, network, "--dealt --strategy my_strategy.py");
  line.say(`Waiting for ${counted(expect, "agent")}. A strategy file, or a built-in strategy, joins with:${command}`);
  return agents;
}

/** Waits for the agents that the flags ask for, if any. The caller closes them. */
export async function gatherAgents(tournament: Tournament, flags: NetworkFlags, displays: Displays) {
  const { port, host, publicUrl, tokenFile, cert, deadline } = flags;
  const network = networkOf(flags);
  const { roster } = network;
  const expect = flags.expect ?? roster?.size;
  if (expect === undefined) {
    const place = displays.leaderboard ? undefined : (port ?? host ?? publicUrl ?? cert);
    if ((place ?? tokenFile ?? deadline) === undefined) return undefined;
    throw new InputError("Say how many agents will join over the network, with --expect N.");
  }
  if (roster && expect > roster.size) throw new InputError(`The roster has only ${counted(roster.size, "name")}.`);
  const agents = await listen(tournament, network, expect, displays);
  await agents.server.lobby.gather(expect, deadline);
  return agents;
}

/** Waits for the agents of a resumed tournament that have matches left, if any. The caller closes them. */
export async function recallAgents(
  tournament: Tournament,
  { finished }: SeriesStore,
  flags: NetworkFlags,
  displays: Displays,
) {
  const { deadline } = flags;
  const names = agentsStillNeeded(tournament, finished);
  if (names.length === 0) return undefined;
  const agents = await listen(tournament, networkOf(flags), names.length, displays);
  const advice = deadline === undefined ? " With --deadline, those who stay away would forfeit them." : "";
  displays.line.say(`The record has matches left for ${names.map(quote).join(", ")}.${advice}`);
  await agents.recall(names, deadline === undefined ? undefined : AbortSignal.timeout(timerMilliseconds(deadline)));
  return agents;
}

/** For a tournament that no agent joins. With an empty roster, no bidder gets in. */
export async function servePagesAlone(tournament: Tournament, flags: NetworkFlags, pages: Leaderboard) {
  const nobody = new NetworkAgents(tournament, { ...networkOf(flags), joinCode: undefined, roster: new Map(), pages });
  await nobody.server.open();
  pages.opened(nobody.server, 0);
  return nobody;
}
