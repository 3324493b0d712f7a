import { canTravel } from "#mechanism-files";
import { localRunner, type Runner, threadRunner } from "#studies/runner.js";
import type { Tournament } from "../plan/tournament.js";
import { type Job, type PlayedSeries, playSeries } from "../play/play-series.js";

export type SeriesRunner = Runner<Job, PlayedSeries>;

/** Plays on threads of this process, or on this one where a mechanism cannot leave it. */
export function startPool(threads?: number, sources?: Tournament["sources"]): SeriesRunner {
  return canTravel(sources) ? threadRunner("match-worker", threads) : localRunner(playSeries);
}
