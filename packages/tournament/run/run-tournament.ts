import { inLanes, unpackReply } from "#studies/runner.js";
import { indices } from "#support";
import { keyOf, lineupOf, type Series, scheduleOf } from "../plan/schedule.js";
import type { Tournament } from "../plan/tournament.js";
import type { MatchRecord, Played } from "../play/match-record.js";
import { type Agents, playSeries } from "../play/play-series.js";
import type { TournamentResult } from "../result.js";
import { summarise } from "../standings.js";
import type { SeriesRunner } from "./pool.js";
import { openStore, type Store } from "./store.js";

export type TournamentEvent =
  /** Counts matches. The first event says how many were stored already. */
  | { readonly type: "progress"; readonly done: number; readonly total: number }
  | { readonly type: "forfeit"; readonly entrant: string; readonly reason: string };

export interface PlayOptions {
  readonly runner: SeriesRunner;
  readonly store?: Store;
  readonly agents?: Agents;
  readonly onEvent?: (event: TournamentEvent) => void;
}

/**
 * The entrants that ran out of time in every match of the first repeat. Deciding this at one fixed point keeps the
 * standings independent of the order of play.
 */
function hungEntrants(tournament: Tournament, played: Played): number[] {
  const hung = new Set<number>();
  const responsive = new Set<number>();
  for (const series of scheduleOf(tournament, 0)) {
    const lineup = lineupOf(tournament, series);
    for (const { forfeits } of played.get(keyOf(series)) ?? []) {
      const late = forfeits.filter(({ cause }) => cause === "timeout").map(({ seat }) => seat);
      for (const [seat, entrant] of lineup.entries()) (late.includes(seat) ? hung : responsive).add(entrant);
    }
  }
  return [...hung].filter((entrant) => !responsive.has(entrant));
}

export async function runTournament(tournament: Tournament, options: PlayOptions): Promise<TournamentResult> {
  const { runner, agents, store = openStore(tournament), onEvent = () => {} } = options;
  const { entrants, repeats, rounds } = tournament;
  const [opening, ...later] = indices(repeats).map((repeat) => scheduleOf(tournament, repeat));
  const total = opening.length * repeats * rounds;
  const stop = new AbortController();

  const keep = (series: Series, matches: readonly MatchRecord[]): void => {
    store.add(keyOf(series), matches);
    for (const { seat, reason } of matches.flatMap(({ forfeits }) => forfeits)) {
      onEvent({ type: "forfeit", entrant: entrants[lineupOf(tournament, series)[seat]].name, reason });
    }
    onEvent({ type: "progress", done: store.played.size * rounds, total });
  };
  const needsAgent = (series: Series): boolean =>
    agents !== undefined && lineupOf(tournament, series).some((entrant) => entrants[entrant].kind === "network");

  const playAll = async (schedule: readonly Series[], withdrawn: readonly number[]): Promise<void> => {
    const play = async (series: Series): Promise<void> => {
      const job = { tournament, series, withdrawn };
      const { matches } = needsAgent(series) ? await playSeries(job, agents) : unpackReply(await runner.play(job));
      if (!stop.signal.aborted) keep(series, matches);
    };
    const open = schedule.filter((series) => !store.played.has(keyOf(series)));
    // An agent's socket ends in this thread, and it plays one match at a time.
    const [here, anywhere] = [open.filter(needsAgent), open.filter((series) => !needsAgent(series))];
    await Promise.all([inLanes(here, 1, stop.signal, play), inLanes(anywhere, runner.width, stop.signal, play)]);
  };

  onEvent({ type: "progress", done: store.played.size * rounds, total });
  try {
    await playAll(opening, []);
    await playAll(later.flat(), hungEntrants(tournament, store.played));
  } finally {
    stop.abort();
  }
  return summarise(tournament, store.played);
}
