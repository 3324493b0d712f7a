import type { Bundle } from "#bundles";
import { indices } from "#support";
import type { Bid, Market } from "./market.js";

/** One choice of the branching: a buyer has a unit of an item set aside for it, or may not have the item. */
export interface Ruling {
  readonly buyer: number;
  readonly item: number;
  readonly isGiven: boolean;
}

/** The allocations that one branch of a run may choose from. */
export class Restriction {
  /** Of each item, less those set aside. */
  readonly units: number[];
  /** Those who take part. */
  readonly buyers: readonly number[];
  readonly #market: Market;
  readonly #without?: number;
  readonly #rulings: readonly Ruling[];
  readonly #byBuyer = new Map<number, Ruling[]>();

  /** `without` is the bidder that the run leaves out. */
  constructor(market: Market, without?: number, rulings: readonly Ruling[] = []) {
    this.#market = market;
    this.#without = without;
    this.#rulings = rulings;
    this.units = [...market.supplies];
    this.buyers = indices(market.buyers.length).filter((buyer) => this.includes(buyer));
    for (const ruling of rulings) {
      if (ruling.isGiven) this.units[ruling.item]--;
      this.#byBuyer.set(ruling.buyer, [...(this.#byBuyer.get(ruling.buyer) ?? []), ruling]);
    }
  }

  with(rulings: readonly Ruling[]): Restriction {
    return new Restriction(this.#market, this.#without, [...this.#rulings, ...rulings]);
  }

  includes(buyer: number): boolean {
    return this.#market.buyers[buyer].bidder !== this.#without;
  }

  /** The items of a bid that come out of `units`; undefined where the bid is not allowed. */
  unitsFor({ buyer, answer: { bundle } }: Bid): Bundle | undefined {
    const own = this.#byBuyer.get(buyer);
    if (!this.includes(buyer) || own?.some(({ item, isGiven }) => !isGiven && bundle.includes(item))) return undefined;
    const taken = own ? bundle.filter((held) => !own.some(({ item }) => item === held)) : bundle;
    return taken.every((item) => this.units[item] > 0) ? taken : undefined;
  }

  /** The prices that each buyer faces: 0 for what is set aside for it, and ∞ for what it cannot have. */
  facing(prices: Float64Array): (buyer: number) => Float64Array {
    const common = prices.map((price, item) => (this.units[item] > 0 ? price : Number.POSITIVE_INFINITY));
    return (buyer) => {
      const rulings = this.#byBuyer.get(buyer);
      if (!rulings) return common;
      const own = common.slice();
      for (const { item, isGiven } of rulings) own[item] = isGiven ? 0 : Number.POSITIVE_INFINITY;
      return own;
    };
  }
}
