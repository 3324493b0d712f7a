import { type Bound, gapOf, inWholeSteps } from "./bound.js";
import { type Allocation, type Buyer, gainOver } from "./market.js";

/** Two gaps within this share of each other are a tie. */
const TIE = 1e-9;

/** The best allocation that a run has found, against which its bounds are measured. */
export class Incumbent {
  allocation: Allocation;
  readonly #buyers: readonly Buyer[];

  /** `buyers` are those who take part in the run. */
  constructor(allocation: Allocation, buyers: readonly Buyer[]) {
    this.allocation = allocation;
    this.#buyers = buyers;
  }

  /** Returns whether it is better. */
  offer(allocation: Allocation): boolean {
    const isBetter = gainOver(this.allocation, allocation) > 0;
    if (isBetter) this.allocation = allocation;
    return isBetter;
  }

  /** How much more an allocation under this bound may be worth. */
  gapTo(bound: Bound): number {
    let step = 1;
    for (const buyer of this.#buyers) step = Math.min(step, buyer.valueStep());
    return inWholeSteps(gapOf(bound, this.allocation), step);
  }

  reaches(bound: Bound): boolean {
    return this.gapTo(bound) === 0;
  }

  isHigher(bound: Bound, other: Bound): boolean {
    return bound !== other && this.gapTo(bound) > (1 + TIE) * this.gapTo(other);
  }

  lowerOf(bound: Bound, other: Bound): Bound {
    return bound !== other && gapOf(other, this.allocation) < gapOf(bound, this.allocation) ? other : bound;
  }
}
