import type { Bundle } from "#bundles";
import type { Random } from "#random";
import { sum } from "#support";
import { type Changed, STAGES } from "./moving-draws.js";
import type { Panel } from "./panel.js";

/**
 * Below this chance, an item's marginal can be read only from the bundles that lack it. All of a bidder's substitutes are
 * then judged on the same bundles, so that noise moves them together and does not break their ties.
 */
const SELDOM_HELD = 0.7;
const COVARIANCE_SAMPLES = 32;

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

/**
 * The means over some panels, the last of which toggles all the block's items. Among items that are not mostly
 * substitutes, the bundles that hold an item count for its marginal too, which is less noisy.
 */
export function estimateFrom(panels: readonly Panel[], p: Float64Array, areSubstitutes: boolean): Estimate {
  const itemCount = p.length;
  const [counts, totals, squares] = [0, 0, 0].map(() => new Float64Array(itemCount));
  let value = 0;
  for (const panel of panels) {
    const { columns, size } = panel;
    for (let sample = 0; sample < size; sample++) {
      value += panel.value(sample);
      for (let column = 0; column < columns.length; column++) {
        const chance = p[columns[column]];
        const isJoint = areSubstitutes && chance < SELDOM_HELD;
        const marginal = isJoint ? panel.addition(sample, column) / (1 - chance) : panel.marginal(sample, column);
        totals[columns[column]] += marginal;
        squares[columns[column]] += marginal ** 2;
      }
    }
    for (const place of columns) counts[place] += size;
  }
  const marginals = totals.map((total, place) => total / counts[place]);

  const whole = panels[panels.length - 1];
  const rows = Math.min(whole.size, COVARIANCE_SAMPLES);
  const deviations = new Float64Array(itemCount * rows).map((_, at) => {
    const [place, sample] = [Math.floor(at / rows), Math.floor(((at % rows) * whole.size) / rows)];
    return (whole.marginal(sample, place) - marginals[place]) / Math.sqrt(counts[place] * rows);
  });
  const combined = new Float64Array(rows);
  const varianceAlong = (shifts: Float64Array): number => {
    let [apart, together] = [0, 0];
    combined.fill(0);
    for (let place = 0; place < itemCount; place++) {
      const shift = shifts[place];
      if (shift === 0) continue;
      apart += (shift ** 2 * (squares[place] / counts[place] - marginals[place] ** 2)) / counts[place];
      for (let row = 0; row < rows; row++) combined[row] += shift * deviations[place * rows + row];
    }
    for (let row = 0; row < rows; row++) together += combined[row] ** 2;
    // A few samples show how the marginals move together, but may miss the rare bundles that all of them saw.
    return Math.max(apart, together);
  };
  return { value: value / sum(panels.map(({ size }) => size)), marginals, varianceAlong };
}

/** For one move of `size` moving draws. The panel's columns must include every item whose chance changes. */
export function changeFrom(
  panel: Panel,
  { first, count }: Changed,
  from: Float64Array,
  to: Float64Array,
  size: number,
): Change {
  const { columns } = panel;
  const changes = new Float64Array(from.length);
  const isSeldom = (place: number) => Math.max(from[place], to[place]) < SELDOM_HELD;
  let [bend, bendVariance] = [0, 0];
  for (let sample = first; sample < first + STAGES * count; sample += STAGES) {
    let rise = 0;
    for (let column = 0; column < columns.length; column++) {
      const place = columns[column];
      const change = isSeldom(place)
        ? panel.addition(sample + 2, column) - panel.addition(sample, column)
        : panel.marginal(sample + 2, column) - panel.marginal(sample, column);
      changes[place] += change / size;
      const shift = to[place] - from[place];
      if (shift !== 0) rise += (shift * (panel.marginal(sample + 1, column) - panel.marginal(sample, column))) / size;
    }
    bend += rise;
    bendVariance += rise ** 2;
  }
  const marginalsAfter = (before: Float64Array): Float64Array => {
    const after = before.slice();
    for (const place of columns) {
      after[place] = isSeldom(place)
        ? (before[place] * (1 - from[place]) + changes[place]) / (1 - to[place])
        : before[place] + changes[place];
    }
    return after;
  };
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
export function tellingBundles(
  panel: Panel,

  count: number,
  random: Random,
): WeightedBundle[] {
  const samples: { sample: number; room: number }[] = [];
  for (let sample = 0; sample < panel.size; sample++) {
    let room = 0;
    for (let column = 0; column < panel.columns.length; column++) room += Math.max(0, panel.addition(sample, column));
    samples.push({ sample, room });
  }
  const total = sum(samples.map(({ room }) => room));
  const weights = new Map<string, WeightedBundle>();
  let [reached, next] = [0, random.uniform()];
  for (const { sample, room } of random.shuffle(samples)) {
    for (reached += (count * room) / total; next < reached; next++) {
      const bundle = panel.bundle(sample);
      const weight = (weights.get(bundle.join())?.weight ?? 0) + total / samples.length / room;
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

/** A balanced panel holds each item as often as it should, so only what `marginals` leave unexplained is noise. */
export function meanValue(panel: Panel, marginals: Float64Array): { mean: number; variance: number } {
  const values = Float64Array.from({ length: panel.size }, (_, sample) => panel.value(sample));
  const spread = (numbers: Float64Array): number => {
    const mean = sum(numbers) / panel.size;
    return sum(numbers.map((number) => (number - mean) ** 2)) / panel.size ** 2;
  };
  const unexplained = values.map((value, sample) => value - panel.weigh(sample, marginals));
  return { mean: sum(values) / panel.size, variance: Math.min(spread(values), spread(unexplained)) };
}
