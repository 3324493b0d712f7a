import type { Query } from "#bundles";
import { sum } from "#support";
import type { Profile } from "../../core/profile.js";
import type { Task } from "../../core/task.js";
import { distinctBundles } from "./distinct-bundles.js";

/** Bundles from a lottery, with repeats, and what a bidder said that each is worth. */
export interface AskedDraws {
  readonly draws: Query;
  readonly values: Float64Array;
}

/** Asks about each distinct bundle once. */
export function* askAboutDraws(profile: Profile, draws: Query): Task<AskedDraws> {
  const { query, placeOf } = distinctBundles(draws);
  const answers = yield* profile.ask(query);
  return { draws, values: Float64Array.from(placeOf, (place) => answers[place]) };
}

export function meanAndVariance(values: Float64Array): { mean: number; variance: number } {
  const mean = sum(values) / values.length;
  return { mean, variance: sum(values.map((value) => (value - mean) ** 2)) / values.length };
}

/** A stand-in for a bidder's valuation, whose mean over its lottery is known exactly. */
export interface Yardstick {
  readonly mean: number;
  values(draws: Query): Float64Array;
}

/** By how much each answer lies above the yardstick. */
export function excessOver(yardstick: Yardstick, { draws, values }: AskedDraws): Float64Array {
  return yardstick.values(draws).map((own, draw) => values[draw] - own);
}
