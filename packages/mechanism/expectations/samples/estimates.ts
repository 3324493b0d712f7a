import type { Bundle } from "#bundles";
import type { Random } from "#random";
import { sum } from "#support";
import type { Lottery } from "./lottery.js";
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
  /** The usual size of a marginal in a sample, where it is not 0. Infinite if all are. */
  readonly grain: number;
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

/** One sample's estimate of an item's marginal. */
type MarginalIn = (panel: Panel, sample: number, column: number) => number;

const plainMarginal: MarginalIn = (panel, sample, column) => panel.marginal(sample, column);

function jointMarginal(p: Float64Array): MarginalIn {
  return (panel, sample, column) => {
    const chance = p[panel.columns[column]];
    return chance < SELDOM_HELD ? panel.addition(sample, column) / (1 - chance) : panel.marginal(sample, column);
  };
}

/** These average to what an item adds to the samples that lack it, and vary as much as that mean does. */
function marginalWhereMissing(panels: readonly Panel[], missChances: Float64Array): MarginalIn {
  const [totals, missing] = [0, 0].map(() => new Float64Array(missChances.length));
  for (const panel of panels) {
    for (let sample = 0; sample < panel.size; sample++) {
      for (let column = 0; column < panel.columns.length; column++) {
        totals[panel.columns[column]] += panel.addition(sample, column);
        missing[panel.columns[column]] += 1 - panel.holds(sample, column);
      }
    }
  }
  const means = totals.map((total, place) => total / (missing[place] || 1));
  return (panel, sample, column) => {
    const place = panel.columns[column];
    if (panel.holds(sample, column)) return means[place];
    return means[place] + (panel.addition(sample, column) - means[place]) / missChances[place];
  };
}

/**
 * The means over some panels, the last of which toggles all the block's items. Among independent items that are not
 * mostly substitutes, the bundles that hold an item count for its marginal too, which is less noisy.
 */
export function estimateFrom(
  panels: readonly Panel[],
  lottery: Lottery,
  p: Float64Array,
  areSubstitutes: boolean,
): Estimate {
  const itemCount = p.length;
  const missChances = p.map((chance) => lottery.missChance(chance));
  const alone = lottery.isIndependent ? plainMarginal : marginalWhereMissing(panels, missChances);
  const marginalIn = lottery.isIndependent && areSubstitutes ? jointMarginal(p) : alone;
  const [counts, totals, squares] = [0, 0, 0].map(() => new Float64Array(itemCount));
  let value = 0;
  for (const panel of panels) {
    const { columns, size } = panel;
    for (let sample = 0; sample < size; sample++) {
      value += panel.value(sample);
      for (let column = 0; column < columns.length; column++) {
        const marginal = marginalIn(panel, sample, column);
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
    return (alone(whole, sample, place) - marginals[place]) / Math.sqrt(counts[place] * rows);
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
  const grain = sum(totals) > 0 ? sum(squares) / sum(totals) : Number.POSITIVE_INFINITY;
  // Where the draws are shared, a panel's bundles lack the last one.
  const lastDraw = lottery.isIndependent ? 0 : sum(p.map((chance, at) => chance * missChances[at] * marginals[at]));
  return { value: value / sum(panels.map(({ size }) => size)) + lastDraw, marginals, grain, varianceAlong };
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

/** The panel's columns must include every item whose chance changes. */
export function changeFrom(panel: Panel, { first, count }: Changed, move: Move): Change {
  const { lottery, from, to, size, marginals } = move;
  const { columns } = panel;
  const changes = new Float64Array(from.length);
  /** How much more often each item is held. That lowers what it adds, and says nothing about its marginal. */
  const entered = new Float64Array(from.length);
  const isSeldom = (place: number) => !lottery.isIndependent || Math.max(from[place], to[place]) < SELDOM_HELD;
  const slopeIn = (sample: number, column: number): number =>
    lottery.isIndependent || !panel.holds(sample, column) ? panel.marginal(sample, column) : marginals[columns[column]];
  let [bend, bendVariance] = [0, 0];
  for (let sample = first; sample < first + STAGES * count; sample += STAGES) {
    let rise = 0;
    for (let column = 0; column < columns.length; column++) {
      const place = columns[column];
      changes[place] += isSeldom(place)
        ? panel.addition(sample + 2, column) - panel.addition(sample, column)
        : panel.marginal(sample + 2, column) - panel.marginal(sample, column);
      entered[place] += panel.holds(sample + 2, column) - panel.holds(sample, column);
      const shift = lottery.draws * (to[place] - from[place]);
      if (shift !== 0) rise += (shift * (slopeIn(sample + 1, column) - slopeIn(sample, column))) / size;
    }
    bend += rise;
    bendVariance += rise ** 2;
  }
  const marginalsAfter = (before: Float64Array): Float64Array =>
    before.map((marginal, place) =>
      isSeldom(place)
        ? marginal + (changes[place] + marginal * entered[place]) / size / lottery.missChance(to[place])
        : marginal + changes[place] / size,
    );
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

/** How often each item should be held is known, so only what `marginals` leave unexplained is noise. */
export function meanValue(panel: Panel, lottery: Lottery, p: Float64Array, marginals: Float64Array) {
  const values = Float64Array.from({ length: panel.size }, (_, sample) => panel.value(sample));
  const spread = (numbers: Float64Array): number => {
    const mean = sum(numbers) / panel.size;
    return sum(numbers.map((number) => (number - mean) ** 2)) / panel.size ** 2;
  };
  const unexplained = values.map((value, sample) => value - panel.weigh(sample, marginals));
  // Independent items are drawn in balance, which takes the explained part out already.
  if (lottery.isIndependent) {
    return { mean: sum(values) / panel.size, variance: Math.min(spread(values), spread(unexplained)) };
  }
  const explained = sum(p.map((chance, place) => lottery.winChance(chance) * marginals[place]));
  return { mean: explained + sum(unexplained) / panel.size, variance: spread(unexplained) };
}
