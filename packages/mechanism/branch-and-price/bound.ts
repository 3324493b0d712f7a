import { type Allocation, ROUND_OFF, utilityOf } from "./market.js";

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
 * How far the bound lies above an allocation, or 0 if only by rounding. It is added up from what each buyer forgoes
 * and what is left unsold, so a giant who has its best bundle adds neither to the gap nor to the rounding.
 */
export function gapOf({ prices, units, utilities }: Bound, allocation: Allocation): number {
  const unsold = units.slice();
  let gap = 0;
  let size = 0;
  for (let buyer = 0; buyer < allocation.length; buyer++) {
    const held = allocation[buyer];
    for (let at = 0; at < held.bundle.length; at++) unsold[held.bundle[at]]--;
    const forgone = utilities[buyer] - utilityOf(held, prices);
    gap += forgone;
    if (forgone !== 0) size += held.value + utilities[buyer];
  }
  for (let item = 0; item < unsold.length; item++) {
    gap += unsold[item] * prices[item];
    size += Math.abs(unsold[item]) * prices[item];
  }
  return gap > 2 * ROUND_OFF * size ? gap : 0;
}

/**
 * Rounds a gap down where every answer is a multiple of `step`. That assumes nothing about the bundles that were not
 * asked about: each inequality behind the bound still holds when their values are rounded up to such multiples.
 */
export function inWholeSteps(gap: number, step: number): number {
  return step > 0 ? step * Math.floor(gap / step + STEP_MARGIN) : gap;
}
