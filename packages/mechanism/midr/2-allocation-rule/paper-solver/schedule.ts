import { counted, InputError } from "#support";

/** Under a minute of computing, in the units of `workOf`. */
const MAX_WORK = 1e8;
/** The chance that any of a run's estimates misses, for which the samples are counted. */
const RISK = 0.01;

export interface Size {
  /** n. */
  readonly bidders: number;
  /** m. */
  readonly items: number;
  readonly epsilon: number;
}

/** δ = ε/(8m²n²). */
export function stepLength({ bidders, items, epsilon }: Size): number {
  return epsilon / (8 * items ** 2 * bidders ** 2);
}

/** Lemma 2.4: 64m³n²/ε². */
export function mostSteps({ bidders, items, epsilon }: Size): number {
  return (64 * items ** 3 * bidders ** 2) / epsilon ** 2;
}

/** The gap starts near mM at most, shrinks by about a share δ a step, and must reach εM/2. */
export function likelySteps(size: Size): number {
  return Math.ceil(Math.log((2 * Math.max(1, size.items)) / size.epsilon) / stepLength(size));
}

/** What Hoeffding's bound asks for, so that every coordinate of every step is within δM. */
function samplesPerEstimate(size: Size): number {
  return Math.log((2 * likelySteps(size) * size.bidders * size.items) / RISK) / (2 * stepLength(size) ** 2);
}

/** A step sets up a linear program and averages each bidder's table. */
function workOf(size: Size): number {
  return likelySteps(size) * (10 + size.bidders * (size.items + 2 ** size.items / 100));
}

function roughly(count: number): string {
  return count < 1e9 ? (+count.toPrecision(2)).toLocaleString("en-US") : count.toExponential(1).replace("+", "");
}

export function refuseLongSchedule(size: Size): void {
  const { bidders, items, epsilon } = size;
  const without = { ...size, bidders: bidders - 1 };
  if (workOf(size) + (bidders > 1 ? bidders * workOf(without) : 0) <= MAX_WORK) return;
  throw new InputError(
    `--solver paper cannot finish with ${counted(bidders, "bidder")}, ${counted(items, "item")} and ε = ${epsilon}. ` +
      `Each of its ${bidders + 1} runs would need about ${roughly(likelySteps(size))} steps (at most ` +
      `${roughly(mostSteps(size))}), and each step ${roughly(samplesPerEstimate(size))} samples for each of ` +
      `${counted(bidders * items, "coordinate")}, or else a table of 2^${items} values from each bidder. ` +
      "Use --solver fast, or a smaller auction and a larger --epsilon.",
  );
}
