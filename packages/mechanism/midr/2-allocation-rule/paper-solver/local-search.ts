import { indices, sum } from "#support";
import type { Task } from "../../../core/task.js";
import type { TableFormula } from "../../../expectations/formulas/table-formula.js";
import { type Column, columnGap } from "../../../local-search/column.js";
import { probabilityOf } from "../../1-range/range.js";
import { bestVertex } from "./linear-program.js";
import { likelySteps, mostSteps, stepLength } from "./schedule.js";

const STEPS_PER_STRETCH = 1000;
/** Answers outside the model get this many times the likely steps. */
const STEP_ALLOWANCE = 10;

export interface TabledBidder {
  readonly singletons: Float64Array;
  /** Over all the items. */
  readonly table: TableFormula;
}

/** A point x of the range. Bidder i and item j have entry i·m + j. */
export interface Iterate {
  readonly step: number;
  readonly probabilities: Float64Array;
  /** Each bidder's expected value. Their sum is the paper's F^exp(x). */
  readonly values: readonly number[];
  readonly gap: number;
  /** εM/2. */
  readonly tolerance: number;
}

/** The columns of the items that have a budget, and the start: 0, except for the items that have none. */
function rangeOf(bidders: readonly TabledBidder[], budgets: readonly number[]): { columns: Column[]; x: Float64Array } {
  const x = new Float64Array(bidders.length * budgets.length);
  const columns: Column[] = [];
  for (const [item, budget] of budgets.entries()) {
    const interested = indices(bidders.length).filter((bidder) => bidders[bidder].singletons[item] > 0);
    const entries = Int32Array.from(interested, (bidder) => bidder * budgets.length + item);
    if (!Number.isFinite(budget)) for (const entry of entries) x[entry] = budget;
    else if (entries.length > 0) columns.push({ budget, cap: Number.POSITIVE_INFINITY, entries });
  }
  return { columns, x };
}

/** The Local Search Allocation Rule, to the letter. Full tables give it the gradient with no error. */
export function* localSearch(
  bidders: readonly TabledBidder[],
  budgets: readonly number[],
  epsilon: number,
  onStep?: (iterate: Iterate) => void,
): Task<Iterate> {
  const size = { bidders: bidders.length, items: budgets.length, epsilon };
  const largestSingleton = Math.max(0, ...bidders.flatMap(({ singletons }) => [...singletons]));
  const tolerance = (epsilon * largestSingleton) / 2;
  const delta = stepLength(size);
  const lastStep = Math.min(mostSteps(size), STEP_ALLOWANCE * likelySteps(size));
  const { columns, x } = rangeOf(bidders, budgets);
  const marginals = new Float64Array(x.length);

  for (let step = 0; ; step++) {
    const probabilities = x.map(probabilityOf);
    const values = bidders.map(({ table }, bidder) => table.expect(probabilities, marginals, bidder * budgets.length));
    const gradient = x.map((intensity, entry) => Math.exp(-intensity) * marginals[entry]);
    const gap = sum(columns.map((column) => columnGap(column, x, gradient)));
    const iterate = { step, probabilities, values, gap, tolerance };
    onStep?.(iterate);
    if (columns.length === 0 || step >= lastStep) return iterate;

    const y = bestVertex(columns, gradient, largestSingleton);
    let rise = 0;
    for (const { entries } of columns) for (const entry of entries) rise += (y[entry] - x[entry]) * gradient[entry];
    // The closed form has the last word, since the solver's rounding may stop a hair early.
    if (rise <= tolerance && gap <= tolerance) return iterate;
    for (const { entries } of columns) for (const entry of entries) x[entry] += delta * (y[entry] - x[entry]);
    if (step % STEPS_PER_STRETCH === 0) yield;
  }
}
