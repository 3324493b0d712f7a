/** Coordinates of x that share a budget: the bidders of one item, or all public projects. */
export interface Column {
  readonly budget: number;
  /** The most that one of them may take. Infinite where only the budget bounds it. */
  readonly cap: number;
  /** Ascending, and at least one. */
  readonly entries: Int32Array;
}

/** The column's price: the largest gradient among the coordinates that can still grow. */
export function topGradient({ entries, cap }: Column, x: Float64Array, gradient: Float64Array): number {
  let top = 0;
  for (let k = 0; k < entries.length; k++) {
    if (gradient[entries[k]] > top && x[entries[k]] < cap) top = gradient[entries[k]];
  }
  return top;
}

/**
 * The paper's linear program for one column, in closed form: the whole budget goes to the top gradient, but for what is
 * at its cap with a larger one. With caps that is an upper bound, which is 0 at the optimum too.
 */
export function columnGap(
  column: Column,
  x: Float64Array,
  gradient: Float64Array,
  top = topGradient(column, x, gradient),
): number {
  const { budget, entries } = column;
  let current = 0;
  for (let k = 0; k < entries.length; k++) {
    const slope = gradient[entries[k]];
    current += Math.min(slope, top) * x[entries[k]];
  }
  return Math.max(0, budget * top - current);
}

/** The level λ at which max(0, height − λ) sums to `budget` over the heights below `ceiling`. */
function levelBelow(heights: Float64Array, count: number, budget: number, ceiling: number): number {
  let level = -Number.MAX_VALUE;
  for (let wasAbove = count + 1; ; ) {
    let total = 0;
    let above = 0;
    for (let k = 0; k < count; k++) {
      if (heights[k] <= level || heights[k] >= ceiling) continue;
      total += heights[k];
      above++;
    }
    if (above >= wasAbove || above === 0) return level;
    level = (total - budget) / above;
    wasAbove = above;
  }
}

/** The level λ at which height − λ, kept from 0 to the cap, spends the budget over the first `count` heights. */
export function waterLevel(heights: Float64Array, count: number, { budget, cap }: Omit<Column, "entries">): number {
  let ceiling = Number.POSITIVE_INFINITY;
  if (cap === ceiling) return levelBelow(heights, count, budget, ceiling);
  // Capping some leaves more for the rest, so the level only falls and what was capped stays so.
  for (let wasCapped = -1, level = 0; ; ceiling = Math.min(ceiling, level + cap)) {
    let capped = 0;
    for (let k = 0; k < count; k++) if (heights[k] >= ceiling) capped++;
    if (capped === wasCapped) return level;
    level = levelBelow(heights, count, Math.max(0, budget - cap * capped), ceiling);
    wasCapped = capped;
  }
}
