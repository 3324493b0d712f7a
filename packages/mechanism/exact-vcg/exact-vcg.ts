import { indices, sum } from "#support";
import type { Auction, Decision, Mechanism } from "../core/mechanism.js";
import { type Task, together } from "../core/task.js";
import { bundleOfSubset, tableQuery } from "../core/value-table.js";
import { unboundedVcgDecision, vcgDecision } from "../core/vcg-decision.js";
import { atCorePrices } from "../core-prices/core-prices.js";
import { type Choice, contestOf, type Option, optionsOf } from "./contest.js";
import { isRecursionAffordable, solveByRecursion, valuesByRecursion } from "./recursion.js";
import { solveBySearch, valuesBySearch } from "./search.js";

const VALUES_PER_ROUND = 2 ** 20;
/** Allocations whose welfares differ by less than this share cannot be told apart in floating point. */
const SUM_ROUNDING = 2 ** -48;

/** Complements, and items that lower a value, are within this mechanism's model: neither is reported. */
function* askOptions({ items, batcher, evidence }: Auction, bidder: number): Task<Option[]> {
  const table = yield* batcher.ask(bidder, tableQuery(indices(items.length)));
  if (table[0] > 0) {
    evidence.report(bidder, "empty-bundle", "nothing was worth something", [{ bundle: [], value: table[0] }]);
  }
  return optionsOf(table);
}

function* decide(auction: Auction): Task<Decision> {
  const { items, bidders, batcher } = auction;
  auction.emit({ type: "phase", phase: "learning" });
  const asking = bidders.map((_, bidder) => askOptions(auction, bidder));
  const contest = contestOf(yield* together(asking, VALUES_PER_ROUND >> items.length), items);

  auction.emit({ type: "phase", phase: "search" });
  const recurses = isRecursionAffordable(contest);
  const { choices, prices, gap = 0 } = yield* recurses ? solveByRecursion(contest) : solveBySearch(contest, batcher);
  const welfare = sum(choices.map(({ value }) => value));
  const settled = choices.map(({ subset, value, stated }, bidder) => {
    // A true price is at most what the contested items add. Only the others' rounding is forgiven, never its own.
    const others = sum(choices.toSpliced(bidder, 1).map((choice) => choice.value));
    const isRounding = prices[bidder] - value <= SUM_ROUNDING * others;
    const price = Math.max(0, isRounding ? Math.min(prices[bidder], value) : prices[bidder]);
    const scale = contest.menus[bidder].reduce((most, choice) => Math.max(most, choice.stated), 0);
    const bundle = bundleOfSubset(indices(items.length), subset);
    return { bundle, value: stated, price, error: gap + SUM_ROUNDING * welfare, scale };
  });
  if (auction.settings.pricing !== "core") return vcgDecision(settled, "exact", true);

  const bestValues = (menus: readonly (readonly Choice[])[]) => {
    const lowered = { ...contest, menus: menus.map((menu, bidder) => [contest.menus[bidder][0], ...menu]) };
    return recurses ? valuesByRecursion(lowered) : valuesBySearch(lowered, batcher);
  };
  // The lowest prices in the core charge nothing for uncontested items, so the contest is all that matters.
  return yield* atCorePrices(auction, unboundedVcgDecision(settled), {
    menus: contest.menus,
    won: choices,
    bestValues,
  });
}

export const exactVcg: Mechanism = {
  guarantee: "No lie pays, and the allocation is the best one, for any valuations on a few items.",
  decide,
};
