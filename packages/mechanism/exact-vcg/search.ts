import { loadHighs } from "#linear-programs";
import { InputError, indices } from "#support";
import { type Buyer, type Demand, utilityOf, valueStepOf } from "../branch-and-price/market.js";
import { VcgRuns } from "../branch-and-price/vcg-runs.js";
import type { Answer } from "../core/evidence.js";
import type { QueryBatcher } from "../core/query-batcher.js";
import type { Task } from "../core/task.js";
import { bundleOfSubset } from "../core/value-table.js";
import type { Choice, Contest, Settlement } from "./contest.js";

/** Every value is known, so only the linear programs are limited. */
const BUDGET = { solves: 1000, effort: 0 };

/** A menu's best entry is found by reading it through. */
function demandOf(entries: readonly Answer[], prices: Float64Array, known: Answer): Demand {
  let [best, bound] = [known, utilityOf(known, prices)];
  for (const entry of entries) {
    const utility = utilityOf(entry, prices);
    if (utility > bound) [best, bound] = [entry, utility];
  }
  const demand = {
    bound,
    isOver: best === known,
    isWaiting: false,
    effort: 0,
    advance() {
      demand.isOver = true;
      return [best];
    },
  };
  return demand;
}

function buyerOf(menu: readonly Choice[], bidder: number, items: readonly number[]): Buyer {
  const entries = menu.map(({ claim, value }) => ({ bundle: bundleOfSubset(items, claim), value }));
  const step = entries.reduce((least, { value }) => valueStepOf(Math.abs(value), least), 1);
  const largest = entries.reduce((most, { value }) => Math.max(most, value), 0);
  return { bidder, items, largest, valueStep: () => step, demand: (prices, known) => demandOf(entries, prices, known) };
}

/** For each item, the highest value for each item of any bundle that holds it. */
function highestPrices({ supplies, menus }: Contest): Float64Array {
  const prices = new Float64Array(supplies.length);
  for (const { claim, value } of menus.flat()) {
    const bundle = bundleOfSubset(indices(supplies.length), claim);
    for (const item of bundle) prices[item] = Math.max(prices[item], value / bundle.length);
  }
  return prices;
}

/** For supplies that leave too many stocks to tabulate: branch and price, with all bidders and without each winner. */
export function* solveBySearch(contest: Contest, batcher: Pick<QueryBatcher, "waitFor">): Task<Settlement> {
  const { supplies, menus } = contest;
  const highs = yield* batcher.waitFor(loadHighs());
  const buyers = menus.map((menu, bidder) => buyerOf(menu, bidder, indices(supplies.length)));
  const runs = new VcgRuns(
    { supplies, buyers, highestPrices: highestPrices(contest), highs },
    menus.length,
    BUDGET,
    () => {},
  );
  yield* runs.search();
  const sales = menus.map((_, bidder) => runs.saleTo(bidder));
  if (!runs.isFinished) {
    throw new InputError(
      "exact-vcg gave up: these supplies can be shared out in too many nearly equal ways. " +
        "Fewer units, or values that are less alike, make it easier.",
    );
  }
  const choices = sales.map(({ bundle }, bidder) => {
    const claim = bundle.reduce((bits, item) => bits | (1 << item), 0);
    return menus[bidder].find((choice) => choice.claim === claim) ?? menus[bidder][0];
  });
  return {
    choices,
    prices: sales.map(({ price }) => price),
    gap: runs.gap + Math.max(0, ...sales.map(({ gap }) => gap)),
  };
}
