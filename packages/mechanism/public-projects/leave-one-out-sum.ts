import { sum } from "#support";

/** One voter's part of a sum of vectors. */
export interface Share {
  readonly voter: number;
  /** A bound on its entries. */
  readonly size: number;
  addTo(total: Float64Array, sign: 1 | -1): void;
}

/** A sum over the voters from which any one of them can be left out cheaply. */
export class LeaveOneOutSum {
  readonly #shares: readonly Share[];
  readonly #total: Float64Array;

  constructor(length: number, shares: readonly Share[]) {
    this.#shares = shares;
    this.#total = new Float64Array(length);
    for (const share of shares) share.addTo(this.#total, 1);
  }

  without(voter?: number): Float64Array {
    const own = this.#shares.find((share) => share.voter === voter);
    if (!own) return this.#total;
    const others = this.#shares.filter((share) => share !== own);
    // Huge answers would round the others' away, and so let a voter set its own price.
    if (own.size > sum(others.map(({ size }) => size))) return new LeaveOneOutSum(this.#total.length, others).#total;
    const rest = this.#total.slice();
    own.addTo(rest, -1);
    return rest;
  }
}
