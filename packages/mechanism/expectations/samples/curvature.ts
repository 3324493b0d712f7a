import { type Bundle, queryOf, toggled } from "#bundles";
import { indices, sum } from "#support";
import { type Task, together } from "../../core/task.js";
import { TUNING } from "../../local-search/tuning.js";
import type { WeightedBundle } from "./estimates.js";
import type { Respondent } from "./panel.js";

/**
 * How far a bidder's items stand in for each other. In x, the Hessian of its expected value is the mean of the discrete
 * Hessians v(S + j + k) − v(S + j) − v(S + k) + v(S). Each is negative semidefinite, so any mean of them is too: noise
 * can make the items seem freer to trade against each other than they are, but never makes the welfare convex.
 */
export class Curvature {
  static readonly UNKNOWN = new Curvature([], new Float64Array(0));

  /** The places, among the block's items, of those that it covers. */
  readonly places: readonly number[];
  /** Row k, column j: the share of item j's gradient that item k takes away. It is 1 for perfect substitutes. */
  readonly crowding: Float32Array;
  readonly meanCrowding: number;
  /** Minus the sum of the Hessians. */
  readonly #sums: Float64Array;

  private constructor(places: readonly number[], sums: Float64Array) {
    const size = places.length;
    [this.places, this.#sums, this.crowding] = [places, sums, new Float32Array(sums.length)];
    for (let row = 0, at = 0; row < size; row++) {
      for (let column = 0; column < size; column++, at++) {
        const own = sums[column * (size + 1)];
        this.crowding[at] = row === column ? 1 : own > 0 ? Math.max(0, Math.min(1, sums[at] / own)) : 0;
      }
    }
    this.meanCrowding = size > 1 ? (sum(this.crowding) - size) / (size * (size - 1)) : 0;
  }

  /** How fast the slope g·x falls as all of x grows in proportion. */
  bendAlong(x: Float64Array, gradient: Float64Array): number {
    const { places, crowding } = this;
    let bend = 0;
    for (const [row, taker] of places.entries()) {
      if (x[taker] === 0) continue;
      for (const [column, place] of places.entries())
        bend += x[taker] * crowding[row * places.length + column] * x[place] * gradient[place];
    }
    return bend;
  }

  /** With the Hessians at some more bundles, among the items at `places`. */
  *extended(
    respondent: Respondent,
    items: Bundle,
    places: readonly number[],
    bundles: readonly WeightedBundle[],
    { rowsPerQuery } = TUNING.sampling,
  ): Task<Curvature> {
    const size = places.length;
    const sums = new Float64Array(size * size);
    const asked = places.map((place) => items[place]);
    const tasks: Task<void>[] = [];
    for (let first = 0; first < size; first += rowsPerQuery)
      tasks.push(addRows(respondent, asked, [first, rowsPerQuery], bundles, sums));
    yield* together(tasks);

    const earlier = places.map((place) => this.places.indexOf(place));
    const before = (row: number, column: number): number =>
      earlier[row] >= 0 && earlier[column] >= 0 ? this.#sums[earlier[row] * this.places.length + earlier[column]] : 0;
    for (let at = 0; at < sums.length; at++) sums[at] += before(Math.floor(at / size), at % size);
    return new Curvature(places, sums);
  }
}

/** Adds to `sums` the entries of some rows of each bundle's Hessian, from the diagonal on, and their mirror images. */
function* addRows(
  respondent: Respondent,
  items: Bundle,
  [first, count]: readonly number[],
  bundles: readonly WeightedBundle[],
  sums: Float64Array,
): Task<void> {
  const toggles = items.slice(first);
  const rowsOf = (bundle: Bundle) =>
    indices(Math.min(count, toggles.length)).filter((row) => !bundle.includes(toggles[row]));
  const asked = bundles.flatMap(({ bundle }) => [
    bundle,
    ...rowsOf(bundle).map((row) => toggled(bundle, toggles[row])),
  ]);
  const answers = yield* respondent.ask(queryOf(asked, toggles));

  const length = toggles.length + 1;
  let at = 0;
  for (const { bundle, weight } of bundles) {
    const base = at;
    const isHeld = toggles.map((item) => bundle.includes(item));
    for (const row of rowsOf(bundle)) {
      at += length;
      for (let column = row; column < toggles.length; column++) {
        if (isHeld[column]) continue;
        const alone = answers[base + 1 + column] - answers[base];
        const overlap = weight * (column === row ? alone : alone - (answers[at + 1 + column] - answers[at]));
        sums[(first + row) * items.length + first + column] += overlap;
        if (column > row) sums[(first + column) * items.length + first + row] += overlap;
      }
    }
    at += length;
  }
}
