import FlatQueue from "flatqueue";
import { type Bundle, type Item, toggled } from "#bundles";
import { sum } from "#support";
import type { Profile } from "../core/profile.js";
import { emptyPosition, type Offers, type Position } from "./position.js";

export interface Trader {
  readonly profile: Profile;
  bundle: Bundle;
  /** Absent after a trade, until the bidder has been asked again. */
  position?: Position;
}

/**
 * An allocation, and prices at which each bidder demands what it holds. Prices only fall. Once every spare unit is
 * free the two are a Walrasian equilibrium, and the allocation is the best one.
 */
export class DescendingAuction {
  readonly traders: readonly Trader[];
  readonly spare: number[];
  prices: Float64Array;

  private constructor(traders: readonly Trader[], spare: number[], prices: Float64Array) {
    this.traders = traders;
    this.spare = spare;
    this.prices = prices;
  }

  static open(profiles: readonly Profile[], items: readonly Item[]): DescendingAuction {
    return new DescendingAuction(
      profiles.map((profile) => ({ profile, bundle: [], position: emptyPosition(profile) })),
      items.map(({ supply }) => supply),
      Float64Array.from(items, (_, item) => Math.max(0, ...profiles.map(({ singletons }) => singletons[item]))),
    );
  }

  /** A copy in which a bidder has left and its units are spare. */
  without(bidder: number): DescendingAuction {
    const spare = [...this.spare];
    for (const item of this.traders[bidder].bundle) spare[item]++;
    const others = this.traders.toSpliced(bidder, 1).map((trader) => ({ ...trader }));
    return new DescendingAuction(others, spare, this.prices);
  }

  isOnOffer(item: number): boolean {
    return this.spare[item] > 0 && this.prices[item] > 0;
  }

  get isCleared(): boolean {
    return !this.spare.some((_, item) => this.isOnOffer(item));
  }

  /** About how many arcs a pass over the exchange graph visits. */
  get size(): number {
    const arcsOf = ({ profile, bundle }: Trader) => 1 + profile.support.length * (1 + bundle.length);
    return this.spare.length + sum(this.traders.map(arcsOf));
  }

  /** The bidder takes an item that it does not hold, or returns one that it does. */
  toggle(trader: Trader, item: number): void {
    const bundle = toggled(trader.bundle, item);
    this.spare[item] -= bundle.length - trader.bundle.length;
    trader.bundle = bundle;
    trader.position = undefined;
  }

  /** Lowers each price until somebody would trade for the item: Dijkstra's algorithm, with prices as potentials. */
  lowerPrices(): void {
    const old = this.prices;
    const prices = this.#floors();
    const swapsFor = Array.from(old, (): Offers[] => []);
    for (const { position } of this.traders) {
      if (position) for (const [place, item] of position.bundle.entries()) swapsFor[item].push(position.swaps[place]);
    }

    const queue = new FlatQueue<number>();
    const isSettled = new Uint8Array(old.length);
    for (const [item, price] of prices.entries()) if (swapsFor[item].length > 0) queue.push(item, old[item] - price);
    for (let given = queue.pop(); given !== undefined; given = queue.pop()) {
      if (isSettled[given]) continue;
      isSettled[given] = 1;
      for (const { items, gains } of swapsFor[given]) {
        for (let offer = 0; offer < items.length; offer++) {
          const item = items[offer];
          const bid = Math.min(old[item], prices[given] + gains[offer]);
          if (isSettled[item] || bid <= prices[item]) continue;
          prices[item] = bid;
          if (swapsFor[item].length > 0) queue.push(item, old[item] - bid);
        }
      }
    }
    this.prices = prices;
  }

  /** The most that anybody would pay to add each item. One whose trades are not known may pay its value alone. */
  #floors(): Float64Array {
    const floors = new Float64Array(this.prices.length);
    const raise = (item: number, bid: number) => {
      if (bid > floors[item]) floors[item] = Math.min(this.prices[item], bid);
    };
    for (const { profile, bundle, position } of this.traders) {
      if (position) {
        const { items, gains } = position.additions;
        for (let offer = 0; offer < items.length; offer++) raise(items[offer], gains[offer]);
      } else {
        const held = new Set(bundle);
        for (const item of profile.support) if (!held.has(item)) raise(item, profile.singletons[item]);
      }
    }
    return floors;
  }
}
