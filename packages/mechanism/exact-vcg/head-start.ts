import { answerQuery, type Bundle, type Query, type SetFunction } from "#bundles";
import { Evidence } from "../core/evidence.js";
import { askProfiles } from "../core/profile.js";
import { QueryBatcher } from "../core/query-batcher.js";
import type { Task } from "../core/task.js";
import { clear } from "../substitutes-vcg/clearing.js";
import { DescendingAuction } from "../substitutes-vcg/descending-auction.js";
import type { Choice, Contest } from "./contest.js";

/** An allocation within the supplies, and item prices. Neither need be good. */
export interface Start {
  readonly choices: readonly Choice[];
  readonly prices: Float64Array;
}

type Chooser = (bundle: Bundle) => Choice;

/** A bidder's best choice among those that claim no more than a bundle of contested items. */
function chooserOf(menu: readonly Choice[], itemCount: number): Chooser {
  const best = new Uint32Array(2 ** itemCount);
  for (const [place, { claim }] of menu.entries()) best[claim] = place;
  for (let claim = 1; claim < best.length; claim++) {
    for (let rest = claim; rest !== 0; rest &= rest - 1) {
      const part = best[claim ^ (rest & -rest)];
      if (menu[part].value > menu[best[claim]].value) best[claim] = part;
    }
  }
  return (bundle) => menu[best[bundle.reduce((claim, item) => claim | (1 << item), 0)]];
}

/** Answers from the menus, so that no bidder is asked again. */
class MenuBatcher extends QueryBatcher {
  readonly #valuations: readonly SetFunction[];

  constructor(choosers: readonly Chooser[]) {
    super([]);
    this.#valuations = choosers.map((choose) => ({ value: (bundle) => choose(bundle).value - choose([]).value }));
  }

  override *ask(bidder: number, query: Query): Task<Float64Array> {
    yield;
    return answerQuery(this.#valuations[bidder], query);
  }
}

/**
 * Holds the descending auction for gross substitutes on the menus, with all bidders or without one. Among such bidders
 * it ends at the optimum, with prices that prove it, however many ties there are. Among others it is a fair start.
 */
export function* headStarts({ supplies, menus }: Contest): Task<(without?: number) => Task<Start>> {
  const choosers = menus.map((menu) => chooserOf(menu, supplies.length));
  const items = supplies.map((supply) => ({ name: "", supply }));
  const bidders = menus.map(() => "");
  const evidence = new Evidence(items, bidders);
  const batcher = new MenuBatcher(choosers);
  const profiles = yield* askProfiles({ items, bidders, batcher, evidence });
  const main = DescendingAuction.open(profiles, items);
  yield* clear(main);

  return function* (without) {
    const descent = without === undefined ? main : main.without(without);
    yield* clear(descent);
    const choices = descent.traders.map(({ profile, bundle }) => choosers[profile.bidder](bundle));
    // The search's margin for rounding grows with the prices, which the bidder that has left may have driven up.
    const highest = Math.max(0, ...descent.traders.map(({ profile }) => profile.grandValue));
    return { choices, prices: descent.prices.map((price) => Math.min(price, highest)) };
  };
}
