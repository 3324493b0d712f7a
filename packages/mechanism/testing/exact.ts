import { expect } from "vitest";
import { askProfiles } from "../core/profile.js";
import { tableQuery } from "../core/value-table.js";
import { learnBidders } from "../expectations/bidder-model.js";
import { TableFormula } from "../expectations/formulas/table-formula.js";
import { climb } from "../local-search/climb.js";
import { finish, runOn } from "./auctions.js";

/** The result of a task that asks these bidders. */
export async function askOn({ items, valuations, settings = {} }, work) {
  let found = null;
  function* decide(auction) {
    found = yield* work(auction, yield* askProfiles(auction));
    return { converged: true, awards: [], expectedWelfare: 0 };
  }
  await runOn(settings, items, valuations, { mechanism: { decide } });
  return found;
}

/** Whole tables up to `tableItems` items, and beyond that formulas, which must fit. */
export function* exactModels(auction, profiles, tableItems) {
  const models = yield* learnBidders(auction, profiles);
  for (const profile of auction.items.length <= tableItems ? profiles : []) {
    const table = new TableFormula(profile.support, yield* profile.ask(tableQuery(profile.support)));
    models[profile.bidder] = { profile, blocks: [table], guesses: new Set() };
  }
  expect(models.flatMap(({ blocks }) => blocks).filter(({ kind }) => kind === "sampled")).toEqual([]);
  return models;
}

/** Moves a point to within 1e-8 of its run's optimum, by the linear program alone. */
export function summit(point) {
  expect(finish(climb(point, { aim: 1e-8, mostSteps: 20_000 })).gap).toBeLessThan(1e-7 * point.welfare);
  return point;
}

export function optimaFrom(start) {
  const best = summit(start);
  const without = best.layout.models.map((_, bidder) => summit(best.without(bidder)).welfare);
  return { best, optimum: best.welfare, without };
}
