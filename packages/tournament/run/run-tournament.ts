import { localRunner, type Runner, runJobs, runnerFor } from "#studies/runner.js";
import { indices } from "#support";
import { keyOf, lineupOf, type Series, scheduleOf } from "../plan/schedule.js";
import type { Tournament } from "../plan/tournament.js";
import type { Played } from "../play/match-record.js";
import { type Agents, type Job, type PlayedSeries, playSeries } from "../play/play-series.js";
import type { TournamentResult } from "../result.js";
import { summarise } from "../standings.js";
import { openSeriesStore, type SeriesStore } from "./store.js";

export type TournamentEvent =
  /** Counts matches. The first event says how many were stored already. */
  | { readonly type: "progress"; readonly done: number; readonly total: number }
  /** An entrant's first. */
  | { readonly type: "forfeit"; readonly entrant: string; readonly reason: string };

export type SeriesRunner = Runner<Job, PlayedSeries>;

export function startRunner(tournament: Tournament, threads?: number): SeriesRunner {
  return runnerFor(tournament, (job: Job) => playSeries(job), threads);
}

export interface PlayOptions {
  readonly runner: SeriesRunner;
  readonly store?: SeriesStore;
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
  const { runner, agents, store = await openSeriesStore(tournament), onEvent = () => {} } = options;
  const { entrants, repeats, rounds } = tournament;
  const { finished } = store;
  const [opening, ...later] = indices(repeats).map((repeat) => scheduleOf(tournament, repeat));
  const tell = (): void =>
    onEvent({ type: "progress", done: finished.size * rounds, total: opening.length * repeats * rounds });

  const forfeited = new Set<string>();
  const keep = ({ series }: Job, { matches }: PlayedSeries): void => {
    store.add(keyOf(series), matches);
    for (const { seat, reason } of matches.flatMap(({ forfeits }) => forfeits)) {
      const entrant = entrants[lineupOf(tournament, series)[seat]].name;
      if (!forfeited.has(entrant)) onEvent({ type: "forfeit", entrant, reason });
      forfeited.add(entrant);
    }
    tell();
  };
  // An agent's socket ends in this thread, and it plays one match at a time.
  const here = localRunner((job: Job) => playSeries(job, agents));
  const runnerOf = ({ series }: Job): SeriesRunner =>
    agents && lineupOf(tournament, series).some((entrant) => entrants[entrant].kind === "network") ? here : runner;

  const playAll = async (schedule: readonly Series[], withdrawn: readonly number[]): Promise<void> => {
    const open = schedule.filter((series) => !finished.has(keyOf(series)));
    const [jobs, stop] = [open.map((series) => ({ tournament, series, withdrawn })), new AbortController()];
    const jobsOf = (place: SeriesRunner): Job[] => jobs.filter((job) => runnerOf(job) === place);
    await Promise.all([here, runner].map((place) => runJobs(place, jobsOf(place), keep, stop)));
  };

  tell();
  await playAll(opening, []);
  await playAll(later.flat(), hungEntrants(tournament, finished));
  return summarise(tournament, finished);
}
