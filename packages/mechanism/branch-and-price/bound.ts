import { type Allocation, utilityOf } from "./market.js";

/** At any prices p ≥ 0, no allocation is worth more than Σ_j units_j · p_j + Σ_i utilities_i. */
export interface Bound {
  readonly prices: Float64Array;
  readonly units: readonly number[];
  /** For each buyer, at least the utility of its best bundle at these prices. */
  readonly utilities: Float64Array;
}

/** The share of a step by which rounding may have lowered a bound. */
const STEP_MARGIN = 0.05;

/**
 * How far the bound lies above an allocation: what each buyer forgoes at its prices, plus the price of what is unsold.
 * A share `noise` of a buyer's size is forgiven in its own term only, so that a giant hides nobody else's cents.
 */
export function gapOf({ prices, units, utilities }: Bound, allocation: Allocation, sizes: Float64Array, noise: number) {
  const unsold = units.slice();
  let gap = 0;
  let magnitude = 0;
  for (let buyer = 0; buyer < allocation.length; buyer++) {
    const held = allocation[buyer];
    for (let at = 0; at < held.bundle.length; at++) unsold[held.bundle[at]]--;
    const forgone = utilities[buyer] - utilityOf(held, prices);
    if (Math.abs(forgone) <= noise * sizes[buyer]) continue;
    gap += forgone;
    magnitude += Math.abs(forgone);
  }
  for (let item = 0; item < unsold.length; item++) {
    gap += unsold[item] * prices[item];
    magnitude += Math.abs(unsold[item]) * prices[item];
  }
  return gap > noise * magnitude ? gap : 0;
}

/**
 * Rounds a gap down where every answer is a multiple of `step`. That assumes nothing about the bundles that were not
 * asked about: each inequality behind the bound still holds when their values are rounded up to such multiples.
 */
export function inWholeSteps(gap: number, step: number): number {
  return step > 0 ? step * Math.floor(gap / step + STEP_MARGIN) : gap;
}
