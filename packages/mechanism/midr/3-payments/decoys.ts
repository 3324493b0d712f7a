import { type Bundle, maskBytes, type Query } from "#bundles";
import type { Random } from "#random";
import { indices } from "#support";
import { addItem, emptyBundles } from "../../expectations/samples/moving-draws.js";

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
