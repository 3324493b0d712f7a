import { sum } from "#support";
import type { Task } from "../core/task.js";
import { type Choice, type Contest, lowestBit, subsetSums } from "./contest.js";

const STEPS = 400;
/** Steps without a better bound before the step is halved. */
const IDLE_STEPS = 12;

/** Item prices, and the bound that any prices give: the units at their prices plus each bidder's best utility. */
export interface Relaxation {
  readonly prices: Float64Array;
  /** The price of each claim. */
  readonly costs: Float64Array;
  /** What each bidder would buy if supplies had no limit. */
  readonly demands: readonly Choice[];
  readonly bound: number;
}

export function relax({ supplies, menus }: Contest, prices: Float64Array): Relaxation {
  const costs = subsetSums(prices);
  const utility = ({ value, claim }: Choice) => value - costs[claim];
  const demands = menus.map((menu) => menu.reduce((best, other) => (utility(other) > utility(best) ? other : best)));
  const bound = sum(demands.map(utility)) + sum(supplies.map((supply, item) => supply * prices[item]));
  return { prices, costs, demands, bound };
}

/** Demand less supply, for each item whose price can move that way. */
function excessDemand({ supplies }: Contest, { prices, demands }: Relaxation): number[] {
  const excess = supplies.map((supply) => -supply);
  for (const { claim } of demands) for (let rest = claim; rest !== 0; rest &= rest - 1) excess[lowestBit(rest)]++;
  return excess.map((units, item) => (prices[item] === 0 ? Math.max(0, units) : units));
}

/** Lowers the bound by subgradient steps. Poor prices only slow the search down; they never make it wrong. */
export function* tightRelaxation(contest: Contest, start: Float64Array): Task<Relaxation> {
  let best = relax(contest, start);
  let current = best;
  let hopedFall = best.bound / 8;
  for (let step = 0, idle = 0; step < STEPS; step++) {
    const excess = excessDemand(contest, current);
    const squared = sum(excess.map((units) => units * units));
    if (squared === 0) return current;
    const length = (current.bound - best.bound + hopedFall) / squared;
    const moved = current.prices.map((price, item) => Math.max(0, price + length * excess[item]));
    current = relax(contest, moved);
    if (current.bound < best.bound) [best, idle] = [current, 0];
    else if (++idle === IDLE_STEPS) [current, hopedFall, idle] = [best, hopedFall / 2, 0];
    yield;
  }
  return best;
}
