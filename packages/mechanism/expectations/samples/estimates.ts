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

/** d_j is the mean of v(S + j) − v(S − j) over the bundles that count for j. The last panel toggles all the items. */
export function estimateFrom(
  panels: readonly Panel[],
  lottery: Lottery,
  p: Float64Array,
  tuning = TUNING.sampling,
): Estimate {
  const itemCount = p.length;
  const [sizes, counts, totals, squares] = [0, 0, 0, 0].map(() => new Float64Array(itemCount));
  let value = 0;
  for (const panel of panels) {
    const { columns, size } = panel;
    for (let sample = 0; sample < size; sample++) {
      value += panel.value(sample);
      for (let column = 0; column < columns.length; column++) {
        if (!lottery.counts(panel.holds(sample, column))) continue;
        const marginal = panel.marginal(sample, column);
        counts[columns[column]]++;
        totals[columns[column]] += marginal;
        squares[columns[column]] += marginal ** 2;
      }
    }
    for (const place of columns) sizes[place] += size;
  }
  const marginals = totals.map((total, place) => total / (counts[place] || 1));
  const chances = p.map((chance) => lottery.countChance(chance));

  const whole = panels[panels.length - 1];
  const rows = Math.min(whole.size, tuning.covarianceDraws);
  const deviations = new Float64Array(itemCount * rows).map((_, at) => {
    const [place, sample] = [Math.floor(at / rows), Math.floor(((at % rows) * whole.size) / rows)];
    if (!lottery.counts(whole.holds(sample, place))) return 0;
    return (whole.marginal(sample, place) - marginals[place]) / chances[place] / Math.sqrt(sizes[place] * rows);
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
  /** An estimate of d at the start, from other samples. */
  readonly marginals: Float64Array;
}

/**
 * The value bends by Σ_j Δp_j·(d_j on the way − d_j at the start), and d_j changes by the mean change of its samples.
 * Where a bundle does not count for j, the known d_j stands in. The panel must toggle every item whose chance changes.
 */
export function changeFrom(panel: Panel, { first, count }: Changed, move: Move): Change {
  const { lottery, from, to, size, marginals } = move;
  const { columns } = panel;
  const [changes, uncounted] = [0, 0].map(() => new Float64Array(from.length));
  const counts = (sample: number, column: number): number => lottery.counts(panel.holds(sample, column));
  const counted = (sample: number, column: number): number => counts(sample, column) * panel.marginal(sample, column);
  let [bend, bendVariance] = [0, 0];
  for (let start = first; start < first + STAGES * count; start += STAGES) {
    let rise = 0;
    for (let column = 0; column < columns.length; column++) {
      const place = columns[column];
      const isIn = counts(start, column);
      const before = counted(start, column);
      changes[place] += counted(start + 2, column) - before;
      uncounted[place] += isIn - counts(start + 2, column);
      const shift = lottery.draws * (to[place] - from[place]);
      if (shift === 0) continue;
      rise +=
        (shift * (counted(start + 1, column) - before + (isIn - counts(start + 1, column)) * marginals[place])) / size;
    }
    bend += rise;
    bendVariance += rise ** 2;
  }
  const marginalsAfter = (before: Float64Array): Float64Array =>
    before.map((d, place) => d + (changes[place] + d * uncounted[place]) / size / lottery.countChance(to[place]));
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
