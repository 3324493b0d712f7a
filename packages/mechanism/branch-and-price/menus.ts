import type { Highs } from "#linear-programs";
import type { Answer } from "../core/evidence.js";
import { type Buyer, type Demand, utilityOf, valueStepOf } from "./market.js";
import { VcgRuns } from "./vcg-runs.js";

/** A bidder's bundles and their values, all known. It gets one of them, or nothing. */
export type Menu = readonly Answer[];

/** Every value is known, so only the linear programs are limited. */
const BUDGET = { solves: 1000, effort: 0 };

/** A menu's best entry is found by reading it through. */
function demandOf(menu: Menu, prices: Float64Array, known: Answer): Demand {
  let [best, bound] = [known, utilityOf(known, prices)];
  for (const entry of menu) {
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

function buyerOf(menu: Menu, bidder: number, items: readonly number[]): Buyer {
  const step = menu.reduce((least, { value }) => valueStepOf(Math.abs(value), least), 1);
  const largest = menu.reduce((most, { value }) => Math.max(most, value), 0);
  return { bidder, items, largest, valueStep: () => step, demand: (prices, known) => demandOf(menu, prices, known) };
}

export function runsOnMenus(supplies: readonly number[], menus: readonly Menu[], highs: Highs): VcgRuns {
  // No item can fetch more than the highest value for each item of any bundle that holds it.
  const highestPrices = new Float64Array(supplies.length);
  for (const { bundle, value } of menus.flat()) {
    for (const item of bundle) highestPrices[item] = Math.max(highestPrices[item], value / bundle.length);
  }
  const items = [...supplies.keys()];
  const buyers = menus.map((menu, bidder) => buyerOf(menu, bidder, items));
  return new VcgRuns({ supplies, buyers, highestPrices, highs }, menus.length, BUDGET, () => {});
}
