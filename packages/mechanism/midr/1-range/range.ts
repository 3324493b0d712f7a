import type { Item } from "#bundles";
import type { Settings } from "../../core/settings.js";

/** c: the bound on an item's column of x. Infinite where the item is uncontested: all who value it get it. */
export function budgetOf({ supply }: Item, bidderCount: number, range: Settings["range"]): number {
  if (range === "paper") return supply;
  return supply >= bidderCount ? Number.POSITIVE_INFINITY : -bidderCount * Math.log1p(-supply / bidderCount);
}

/** p = 1 − e^(−x). Close to 1 it rounds down, since rounding up would leave the range. */
export function probabilityOf(intensity: number): number {
  const probability = -Math.expm1(-intensity);
  return intensity > 20 && Number.isFinite(intensity) ? probability - Number.EPSILON : probability;
}

/** One item's budget, and where its bidders' coordinates stand in x. */
export interface Column {
  readonly budget: number;
  readonly entries: Int32Array;
}

export function topGradient({ entries }: Column, gradient: Float64Array): number {
  let top = 0;
  for (let k = 0; k < entries.length; k++) if (gradient[entries[k]] > top) top = gradient[entries[k]];
  return top;
}

/** The paper's linear program for one item, in closed form: put the whole budget on the largest gradient. */
export function columnGap(
  column: Column,
  x: Float64Array,
  gradient: Float64Array,
  top = topGradient(column, gradient),
): number {
  const { budget, entries } = column;
  let current = 0;
  for (let k = 0; k < entries.length; k++) current += gradient[entries[k]] * x[entries[k]];
  return Math.max(0, budget * top - current);
}

/** The level λ at which max(0, height − λ) sums to `budget` over the first `count` heights. */
export function waterLevel(heights: Float64Array, count: number, budget: number): number {
  let level = Number.NEGATIVE_INFINITY;
  for (let wasAbove = count + 1; ; ) {
    let total = 0;
    let above = 0;
    for (let k = 0; k < count; k++) {
      if (heights[k] <= level) continue;
      total += heights[k];
      above++;
    }
    if (above >= wasAbove || above === 0) return level;
    level = (total - budget) / above;
    wasAbove = above;
  }
}
