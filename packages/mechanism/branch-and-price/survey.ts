import type { Bound } from "./bound.js";
import type { Allocation, Bid, Demand, Market } from "./market.js";
import type { Restriction } from "./restriction.js";

/** Every buyer's search for its demand, at one set of prices. */
export class Survey {
  /** The bundles found, each better than the one that its search started from. */
  readonly bids: Bid[] = [];
  readonly #prices: Float64Array;
  readonly #restriction: Restriction;
  readonly #demands: (Demand | undefined)[];

  /** A buyer whose prices are those of the `earlier` survey of this branch goes on with its search. */
  constructor({ buyers }: Market, restriction: Restriction, prices: Float64Array, known: Allocation, earlier?: Survey) {
    const facing = restriction.facing(prices);
    this.#prices = prices;
    this.#restriction = restriction;
    this.#demands = buyers.map((buyer, at) => {
      if (!restriction.includes(at)) return undefined;
      const isSame = earlier && buyer.items.every((item) => prices[item] === earlier.#prices[item]);
      return isSame ? earlier.#demands[at] : buyer.demand(facing(at), known[at]);
    });
  }

  get bound(): Bound {
    const utilities = new Float64Array(this.#demands.map((demand) => demand?.bound ?? 0));
    return { prices: this.#prices, units: this.#restriction.units, utilities };
  }

  get isWaiting(): boolean {
    return this.#demands.some((demand) => demand?.isWaiting);
  }

  /** The least effort of the searches that could go on; ∞ if none could. */
  get effort(): number {
    let least = Number.POSITIVE_INFINITY;
    for (const demand of this.#demands) if (demand && !demand.isOver) least = Math.min(least, demand.effort);
    return least;
  }

  /** Every search is over, or has made this `effort` and read its last answers. */
  isSpent(effort: number): boolean {
    return this.effort >= effort && !this.isWaiting;
  }

  /** Goes on, for at most one round, with each search that has not yet made this `effort`. */
  advance(effort: number): void {
    for (let buyer = 0; buyer < this.#demands.length; buyer++) {
      const demand = this.#demands[buyer];
      if (!demand || demand.isOver || (demand.effort >= effort && !demand.isWaiting)) continue;
      for (const answer of demand.advance(effort)) this.bids.push({ buyer, answer });
    }
  }
}
