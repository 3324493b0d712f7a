import { type Bundle, maskBytes, type Query } from "#bundles";
import type { Random } from "#random";
import { indices, sum } from "#support";
import type { Profile } from "../../core/profile.js";
import type { Task } from "../../core/task.js";
import { distinctBundles } from "./distinct-bundles.js";
import { addItem, emptyBundles } from "./moving-draws.js";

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

/** Independent bundles, each of which holds item j with chance `p[j]`. */
export function independentDraws(p: Float64Array, count: number, random: Random): Query {
  const draws = emptyBundles(
    indices(p.length).filter((item) => p[item] > 0),
    count,
  );
  for (const [place, item] of draws.scope.entries()) {
    // The distance to the next bundle that holds the item is geometric.
    const distance = (): number => 1 + Math.floor(Math.log1p(-random.uniform()) / Math.log1p(-p[item]));
    for (let draw = distance() - 1; draw < count; draw += distance()) addItem(draws, draw, place);
  }
  return draws;
}

/** Puts a bundle of the same lottery in the place of a random draw, where nothing gives it away. Returns that place. */
export function hideAmong(draws: Query, bundle: Bundle, random: Random): number {
  const [draw, stride] = [random.below(draws.count), maskBytes(draws.scope)];
  draws.masks.fill(0, draw * stride, (draw + 1) * stride);
  for (const item of bundle) addItem(draws, draw, draws.scope.indexOf(item));
  return draw;
}
