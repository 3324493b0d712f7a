import { indices, sum } from "#support";
import type { Auction, Decision, Mechanism } from "../core/mechanism.js";
import { type Task, together } from "../core/task.js";
import { bundleOfSubset, tableQuery } from "../core/value-table.js";
import { vcgDecision } from "../core/vcg-decision.js";
import { contestOf, type Option, optionsOf } from "./contest.js";
import { isRecursionAffordable, solveByRecursion } from "./recursion.js";
import { solveBySearch } from "./search.js";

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
  const { items, bidders } = auction;
  auction.emit({ type: "phase", phase: "learning" });
  const asking = bidders.map((_, bidder) => askOptions(auction, bidder));
  const contest = contestOf(yield* together(asking, VALUES_PER_ROUND >> items.length), items);

  auction.emit({ type: "phase", phase: "search" });
  const solving = isRecursionAffordable(contest) ? solveByRecursion(contest) : solveBySearch(contest, auction.batcher);
  const { choices, prices, gap = 0 } = yield* solving;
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
  return vcgDecision(settled, "exact", true);
}

export const exactVcg: Mechanism = {
  guarantee: "No lie pays, and the allocation is the best one, for any valuations on a few items.",
  decide,
};
