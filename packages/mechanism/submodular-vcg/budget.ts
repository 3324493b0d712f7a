import type { Budget } from "../branch-and-price/vcg-runs.js";
import type { Settings } from "../core/settings.js";

/** The usual budget shares this many values among the bidders, beyond their first answers. */
const VALUES_IN_ALL = 4e6;
const MOST_VALUES_EACH = 200_000;
/** The same for the linear programs that the runs without a bidder may solve in a turn. */
const SOLVES_IN_ALL = 10_000;
const [LEAST_SOLVES_EACH, MOST_SOLVES_EACH] = [40, 150];

export interface SearchBudget extends Budget {
  /** The most values asked of one bidder. */
  readonly values: number;
  /** What a bidder's steps and memory are in proportion to. A small `values` does not lower it. */
  readonly size: number;
}

/** No items, each item alone, and all items. */
export function leastQueryBudget(items: number): number {
  return items + 2;
}

/** From public numbers alone, and in values and steps but never seconds, so that a record replays. */
export function budgetOf({ queryBudget }: Settings, bidders: number, items: number): SearchBudget {
  const usual = leastQueryBudget(items) + Math.min(MOST_VALUES_EACH, Math.floor(VALUES_IN_ALL / bidders));
  const size = Math.max(usual, queryBudget ?? 0);
  const usualSolves = Math.min(MOST_SOLVES_EACH, Math.max(LEAST_SOLVES_EACH, SOLVES_IN_ALL / bidders));
  const solves = Math.floor((usualSolves * size) / usual);
  return { values: queryBudget ?? usual, size, solves, effort: size / 2 };
}
