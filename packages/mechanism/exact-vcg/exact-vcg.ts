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
  const { choices, prices } = yield* (isRecursionAffordable(contest) ? solveByRecursion : solveBySearch)(contest);
  const error = SUM_ROUNDING * sum(choices.map(({ value }) => value));
  const settled = choices.map(({ subset, value }, bidder) => {
    const menu = contest.menus[bidder];
    // A true VCG price lies within these bounds. A difference of two large sums may miss them by rounding.
    const price = Math.max(0, Math.min(prices[bidder], value - menu[0].value));
    const scale = menu.reduce((most, choice) => Math.max(most, choice.value), 0);
    return { bundle: bundleOfSubset(indices(items.length), subset), value, price, error, scale };
  });
  return vcgDecision(settled, "exact", true);
}

export const exactVcg: Mechanism = {
  guarantee: "No lie pays, and the allocation is the best one, for any valuations on a few items.",
  decide,
};
