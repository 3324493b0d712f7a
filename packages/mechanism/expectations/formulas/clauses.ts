import type { Bundle } from "#bundles";
import { bundleOfSubset } from "../../core/value-table.js";

/** Weights below this share of a formula's largest value are what rounding leaves of zero. */
export const CLAUSE_NOISE = 2 ** -44;

/** Worth `weight`, which may be negative, to a bundle that holds any of `items`. */
export interface Clause {
  /** Ascending. */
  readonly items: Bundle;
  readonly weight: number;
}

/** Any table is a sum of clauses, by Möbius inversion of what is lost when each set of items is missing. */
export function clausesOfTable(table: Float64Array, scope: Bundle): Clause[] {
  const all = table.length - 1;
  const weights = table.map((_, missing) => table[all] - table[all ^ missing]);
  for (let bit = 1; bit <= all; bit <<= 1) {
    for (let subset = bit; subset <= all; subset = (subset + 1) | bit) weights[subset] -= weights[subset ^ bit];
  }
  const clauses: Clause[] = [];
  for (let subset = 1; subset <= all; subset++) {
    const weight = weights[subset];
    if (Math.abs(weight) > CLAUSE_NOISE * table[all]) clauses.push({ items: bundleOfSubset(scope, subset), weight });
  }
  return clauses;
}
