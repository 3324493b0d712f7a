import type { Bundle } from "#bundles";
import { loadHighs } from "#linear-programs";
import { indices } from "#support";
import { type Menu, runsOnMenus } from "../branch-and-price/menus.js";
import { leftOver } from "../core/assemble.js";
import type { Answer } from "../core/evidence.js";
import type { Auction, Decision, Mechanism } from "../core/mechanism.js";
import { type Task, together } from "../core/task.js";
import { bundleOfSubset } from "../core/value-table.js";
import { unboundedVcgDecision } from "../core/vcg-decision.js";
import { atCorePrices } from "../core-prices/core-prices.js";
import { TUNING } from "./tuning.js";

/** Where the budget covers every bundle, there is nothing to learn. */
function* askEverything({ items, batcher }: Auction, bidder: number): Task<Menu> {
  const all = indices(items.length);
  const bundles = indices(2 ** all.length - 1).map((subset) => bundleOfSubset(all, subset + 1));
  const values = yield* batcher.askAbout(bidder, bundles);
  return bundles.map((bundle, at) => ({ bundle, value: values[at] }));
}

function* askMenus(auction: Auction, budget: number): Task<readonly Menu[]> {
  const { items, bidders, batcher } = auction;
  if (2 ** items.length - 1 <= budget) return yield* together(bidders.map((_, at) => askEverything(auction, at)));
  if (bidders.length === 0) return [];
  const { elicit } = yield* batcher.waitFor(import("./elicit.js"));
  return yield* elicit(auction, budget);
}

/** The smallest part of what was won that is known to be as good. */
function withoutSpare(won: Answer, menu: Menu): Bundle {
  const held = new Set(won.bundle);
  const parts = menu.filter(({ bundle, value }) => value >= won.value && bundle.every((item) => held.has(item)));
  return parts.reduce((least, { bundle }) => (bundle.length < least.length ? bundle : least), won.bundle);
}

function* decide(auction: Auction): Task<Decision> {
  const { items, settings, batcher } = auction;
  const { queryBudget = TUNING.queryBudget } = settings;
  auction.emit({ type: "phase", phase: "learning" });
  const menus = yield* askMenus(auction, queryBudget);

  auction.emit({ type: "phase", phase: "search" });
  const highs = yield* batcher.waitFor(loadHighs());
  const supplies = items.map(({ supply }) => supply);
  const runs = runsOnMenus(supplies, menus, highs);
  yield* runs.search();
  const sales = menus.map((menu, bidder) => {
    const sale = runs.saleTo(bidder);
    // A search that is cut short only bounds a price, perhaps above the bid.
    return { bundle: withoutSpare(sale, menu), value: sale.value, price: Math.min(sale.price, sale.value) };
  });
  const sold = unboundedVcgDecision(sales);
  const vcg = { ...sold, converged: runs.isFinished, queryBudget, unsold: leftOver(items, sold.awards, "unasked") };
  if (settings.pricing !== "core") return vcg;
  const bestValues = (lowered: readonly Menu[]) => runsOnMenus(supplies, lowered, highs).bestValues();
  return yield* atCorePrices(auction, vcg, { menus, won: sales, bestValues });
}

export const mlca: Mechanism = {
  guarantee: "Lying can pay. For any valuations, it asks few values, and nobody pays more than it bid.",
  decide,
};
