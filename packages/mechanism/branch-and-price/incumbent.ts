import { PRICE_NOISE } from "#linear-programs";
import { type Bound, gapOf, inWholeSteps } from "./bound.js";
import { type Allocation, type Buyer, gainOver, type Market, ROUND_OFF } from "./market.js";
import type { Restriction } from "./restriction.js";

/** Two gaps within this share of each other are a tie. */
const TIE = 1e-9;

/** The best allocation that a run has found, against which its bounds are measured. */
export class Incumbent {
  allocation: Allocation;
  readonly #buyers: readonly Buyer[];
  /** Each buyer's largest value. That of a bidder who is left out is 0, so that it sets no tolerance. */
  readonly #sizes: Float64Array;
  readonly #smallest: number;

  constructor({ buyers }: Market, restriction: Restriction, allocation: Allocation) {
    this.allocation = allocation;
    this.#buyers = restriction.buyers.map((buyer) => buyers[buyer]);
    this.#sizes = Float64Array.from(buyers, ({ largest }, buyer) => (restriction.includes(buyer) ? largest : 0));
    this.#smallest = this.#sizes.reduce((least, size) => (size > 0 && size < least ? size : least), Number.MAX_VALUE);
  }

  /** Returns whether it is better. */
  offer(allocation: Allocation): boolean {
    const isBetter = gainOver(this.allocation, allocation) > 0;
    if (isBetter) this.allocation = allocation;
    return isBetter;
  }

  /** How much more an allocation under this bound may be worth. */
  gapTo(bound: Bound, noise = ROUND_OFF): number {
    let step = 1;
    for (const buyer of this.#buyers) step = Math.min(step, buyer.valueStep());
    return inWholeSteps(gapOf(bound, this.allocation, this.#sizes, noise), step);
  }

  reaches(bound: Bound): boolean {
    return this.gapTo(bound) === 0;
  }

  /** The same but for the solver's error, which must not make a tie look like a chance of more. */
  nearlyReaches(bound: Bound): boolean {
    return this.gapTo(bound, PRICE_NOISE) <= PRICE_NOISE * this.#smallest;
  }

  isHigher(bound: Bound, other: Bound): boolean {
    return bound !== other && this.gapTo(bound) > (1 + TIE) * this.gapTo(other);
  }

  lowerOf(bound: Bound, other: Bound): Bound {
    const gapOfEach = (each: Bound) => gapOf(each, this.allocation, this.#sizes, ROUND_OFF);
    return bound !== other && gapOfEach(other) < gapOfEach(bound) ? other : bound;
  }
}
