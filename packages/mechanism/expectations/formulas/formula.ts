import type { Clause } from "./clauses.js";

/** A valuation of some items whose expectation has a closed form. */
export interface Formula {
  readonly kind: "formula";
  /** The order of the coordinates below. */
  readonly items: readonly number[];
  /** v(S), where `held[item]` is 1 for the items of S. */
  value(held: Uint8Array): number;
  /**
   * E[v(S)], where S holds item t with probability `p[start + t]`, independently. Writes each expected marginal
   * d = E[v(S + t) − v(S − t)] to `marginals[start + t]`.
   */
  expect(p: Float64Array, marginals: Float64Array, start: number): number;
  /** Clauses that sum to v(S) − v(∅) on all bundles of up to `largest` items. Undefined where there would be too many. */
  clauses(largest: number): Clause[] | undefined;
}

let scratch = new Float64Array(0);

/** Working space for one call of `expect`, which therefore allocates nothing. Its contents are arbitrary. */
export function workspace(length: number): Float64Array {
  if (scratch.length < length) scratch = new Float64Array(2 * length);
  return scratch;
}
