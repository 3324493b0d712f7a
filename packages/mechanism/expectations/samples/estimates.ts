import type { Bundle } from "#bundles";
import type { Random } from "#random";
import { sum } from "#support";
import { TUNING } from "../../local-search/tuning.js";
import { meanAndVariance } from "./draws.js";
import type { Lottery } from "./lottery.js";
import { type Changed, STAGES } from "./moving-draws.js";
import type { Panel } from "./panel.js";

/** Unbiased estimates for a block at one point, from samples that had no part in choosing it. */
export interface Estimate {
  readonly value: number;
  /** d, for each of the block's items. */
  readonly marginals: Float64Array;
  /** The variance of the sum of the marginals times `shifts`. It ignores what stratifying saves. */
  varianceAlong(shifts: Float64Array): number;
}

/** Unbiased estimates of what a move changes for a block. */
export interface Change {
  /** d after the move, from d before it. It stays the same for the items that were not asked about. */
  marginalsAfter(before: Float64Array): Float64Array;
  /** The change of the expected value, beyond what the marginals at the start account for. */
  readonly bend: number;
  readonly bendVariance: number;
}

/** d_j is the mean of v(S + j) − v(S − j), over the bundles that count for j. The last panel toggles all items. */
export function estimateFrom(
  panels: readonly Panel[],
  at: Pick<Move, "lottery" | "from" | "crowding">,
  tuning = TUNING,
) {
  const { lottery, from: p, crowding } = at;
  const discounts = p.map((chance) => lottery.heldDiscount(chance, crowding));
  const itemCount = p.length;
  const [sizes, counts, totals, squares] = [0, 0, 0, 0].map(() => new Float64Array(itemCount));
  let value = 0;
  for (const panel of panels) {
    const { columns, size } = panel;
    for (let sample = 0; sample < size; sample++) {
      value += panel.value(sample);
      for (let column = 0; column < columns.length; column++) {
        const count = 1 - discounts[columns[column]] * panel.holds(sample, column);
        const marginal = panel.marginal(sample, column);
        counts[columns[column]] += count;
        totals[columns[column]] += count * marginal;
        squares[columns[column]] += count * marginal ** 2;
      }
    }
    for (const place of columns) sizes[place] += size;
  }
  const chances = p.map((chance, place) => lottery.meanCount(chance, discounts[place]));
  // A balanced panel's counts differ from those expected only by rounding, which would break ties.
  const marginals = totals.map((total, j) => total / (lottery.isBalanced ? sizes[j] * chances[j] : counts[j] || 1));

  const whole = panels[panels.length - 1];
  const rows = Math.min(whole.size, tuning.sampling.firstDraws);
  const deviations = new Float64Array(itemCount * rows).map((_, at) => {
    const [place, sample] = [Math.floor(at / rows), Math.floor(((at % rows) * whole.size) / rows)];
    const count = (1 - discounts[place] * whole.holds(sample, place)) / chances[place];
    return (count * (whole.marginal(sample, place) - marginals[place])) / Math.sqrt(sizes[place] * rows);
  });
  const combined = new Float64Array(rows);
  const varianceAlong = (shifts: Float64Array): number => {
    let [apart, together] = [0, 0];
    combined.fill(0);
    for (let place = 0; place < itemCount; place++) {
      const shift = shifts[place];
      if (shift === 0) continue;
      apart += (squares[place] - totals[place] * marginals[place]) * (shift / (chances[place] * sizes[place])) ** 2;
      for (let row = 0; row < rows; row++) combined[row] += shift * deviations[place * rows + row];
    }
    for (let row = 0; row < rows; row++) together += combined[row] ** 2;
    // A few samples show how the marginals move together, but may miss the rare bundles that all of them saw.
    return Math.max(apart, together);
  };
  const beyond = sum(p.map((chance, place) => lottery.valueBeyondPanel(chance, marginals[place])));
  return { value: value / sum(panels.map(({ size }) => size)) + beyond, marginals, varianceAlong };
}

/** A straight line between two sets of chances, which `size` moving draws have followed. */
interface Move {
  readonly lottery: Lottery;
  readonly from: Float64Array;
  readonly to: Float64Array;
  readonly size: number;
  readonly crowding: number;
  /** An estimate of d at the start, from other samples. */
  readonly marginals: Float64Array;
}

/**
 * The value bends by Σ_j Δp_j·(d_j on the way − d_j at the start), and d_j changes by the mean change of its samples. Where
 * a bundle does not count for j, the known d_j stands in. The panel must toggle every item whose chance changes.
 */
export function changeFrom(panel: Panel, { first, count }: Changed, move: Move): Change {
  const { lottery, from, to, size, marginals } = move;
  const [discounts, plain] = [move.crowding, 0].map((crowding) =>
    from.map((p, j) => lottery.heldDiscount(Math.max(p, to[j]), crowding)),
  );
  const [changes, entered] = [0, 0].map(() => new Float64Array(from.length));
  const counted = (sample: number, column: number, discount: number): number =>
    (1 - discount * panel.holds(sample, column)) * panel.marginal(sample, column);
  let [bend, bendVariance] = [0, 0];
  for (let start = first; start < first + STAGES * count; start += STAGES) {
    let rise = 0;
    for (let column = 0; column < panel.columns.length; column++) {
      const j = panel.columns[column];
      changes[j] += counted(start + 2, column, discounts[j]) - counted(start, column, discounts[j]);
      entered[j] += discounts[j] * (panel.holds(start + 2, column) - panel.holds(start, column));
      if (to[j] === from[j]) continue;
      const known = plain[j] * (panel.holds(start + 1, column) - panel.holds(start, column)) * marginals[j];
      const change = counted(start + 1, column, plain[j]) - counted(start, column, plain[j]) + known;
      rise += (lottery.draws * (to[j] - from[j]) * change) / size;
    }
    bend += rise;
    bendVariance += rise ** 2;
  }
  const marginalsAfter = (before: Float64Array): Float64Array =>
    before.map((d, j) => d + (changes[j] + d * entered[j]) / size / lottery.meanCount(to[j], discounts[j]));
  return { marginalsAfter, bend, bendVariance };
}

/** A bundle, and how much it counts. */
export interface WeightedBundle {
  readonly bundle: Bundle;
  readonly weight: number;
}

/**
 * About `count` of a panel's samples, picked in proportion to what further items
 * add to them. A bundle to which nothing adds says nothing about curvature either. Their weights sum to about `count`.
 */
export function tellingBundles(panel: Panel, count: number, random: Random): WeightedBundle[] {
  const samples: { sample: number; potential: number }[] = [];
  for (let sample = 0; sample < panel.size; sample++) {
    let potential = 0;
    for (let column = 0; column < panel.columns.length; column++)
      potential += Math.max(0, panel.addition(sample, column));
    samples.push({ sample, potential });
  }
  const total = sum(samples.map(({ potential }) => potential));
  const weights = new Map<string, WeightedBundle>();
  let [reached, next] = [0, random.uniform()];
  for (const { sample, potential } of random.shuffle(samples)) {
    for (reached += (count * potential) / total; next < reached; next++) {
      const bundle = panel.bundle(sample);
      const weight = (weights.get(bundle.join())?.weight ?? 0) + total / samples.length / potential;
      weights.set(bundle.join(), { bundle, weight });
    }
  }
  return [...weights.values()];
}

/** The variance of the panel's estimate of g·x: the slope of the block's value as all its x grow in proportion. */
export function growthVariance(panel: Panel, x: Float64Array): number {
  let [total, squares] = [0, 0];
  for (let sample = 0; sample < panel.size; sample++) {
    let slope = 0;
    for (let column = 0; column < panel.columns.length; column++) {
      const intensity = x[panel.columns[column]];
      if (intensity > 0) slope += intensity * panel.addition(sample, column);
    }
    total += slope;
    squares += slope ** 2;
  }
  return Math.max(0, squares - total ** 2 / panel.size) / panel.size ** 2;
}

/** E[v] = Σ_j P(j is won)·d_j + the mean of what the marginals leave unexplained, which alone is noise. */
export function meanValue(panel: Panel, lottery: Lottery, p: Float64Array, marginals: Float64Array) {
  const unexplained = new Float64Array(panel.size).map(
    (_, sample) => panel.value(sample) - panel.weigh(sample, marginals),
  );
  const { mean, variance } = meanAndVariance(unexplained);
  const explained = sum(p.map((chance, place) => lottery.winChance(chance) * marginals[place]));
  return { mean: explained + mean, variance: variance / panel.size };
}
