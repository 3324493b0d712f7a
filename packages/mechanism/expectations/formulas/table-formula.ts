import type { Bundle } from "#bundles";
import { type Clause, clausesOfTable } from "./clauses.js";
import { type Formula, workspace } from "./formula.js";

/** The most numbers that a table keeps from one expectation to the next: as many as 12 items have values. */
const MOST_KEPT = 4096;

/** Any valuation, from the value of every subset. */
export class TableFormula implements Formula {
  readonly kind = "formula";
  readonly items: Bundle;
  readonly #table: Float64Array;
  /** The rows that were last gathered. A thousand whole tables do not fit in a processor's cache, but these do. */
  readonly #kept = { uncertain: -1, certain: -1, rows: new Float64Array(0) };

  constructor(items: Bundle, table: Float64Array) {
    this.items = items;
    this.#table = table;
  }

  value(held: Uint8Array): number {
    let subset = 0;
    for (let bit = 0; bit < this.items.length; bit++) subset |= held[this.items[bit]] << bit;
    return this.#table[subset];
  }

  clauses(): Clause[] {
    return clausesOfTable(this.#table, this.items);
  }

  /** Sums over the subsets that can be drawn. A bidder has a chance of few items, so these are few. */
  expect(p: Float64Array, marginals: Float64Array, start: number): number {
    const bits = this.items.length;
    const chances = workspace(this.#table.length * (bits + 2));
    let uncertain = 0;
    let certain = 0;
    let count = 1;
    chances[0] = 1;
    for (let bit = 0; bit < bits; bit++) {
      const chance = p[start + bit];
      if (chance === 1) certain |= 1 << bit;
      if (chance === 0 || chance === 1) continue;
      uncertain |= 1 << bit;
      for (let k = 0; k < count; k++) {
        chances[count + k] = chances[k] * chance;
        chances[k] *= 1 - chance;
      }
      count *= 2;
    }

    const isKept = count * (bits + 1) <= MOST_KEPT;
    const rows = isKept ? this.#keptRows(uncertain, certain, count) : chances.subarray(count);
    if (!isKept) this.#gather(uncertain, certain, count, rows);
    let mean = 0;
    for (let row = 0; row <= bits; row++) {
      mean = 0;
      for (let k = 0, at = row * count; k < count; k++) mean += chances[k] * rows[at + k];
      if (row < bits) marginals[start + row] = mean;
    }
    return mean;
  }

  #keptRows(uncertain: number, certain: number, count: number): Float64Array {
    const kept = this.#kept;
    if (uncertain === kept.uncertain && certain === kept.certain) return kept.rows;
    const length = count * (this.items.length + 1);
    if (kept.rows.length < length) kept.rows = new Float64Array(length);
    kept.uncertain = uncertain;
    kept.certain = certain;
    this.#gather(uncertain, certain, count, kept.rows);
    return kept.rows;
  }

  /** Writes a row for each item, of its marginal in each of the `count` subsets that can be drawn, and one of their values. */
  #gather(uncertain: number, certain: number, count: number, rows: Float64Array): void {
    const table = this.#table;
    const bits = this.items.length;
    // `(drawn - uncertain) & uncertain` is the next subset of `uncertain`, in the order of their chances.
    for (let k = 0, drawn = 0; k < count; k++, drawn = (drawn - uncertain) & uncertain) {
      const subset = drawn | certain;
      for (let bit = 0; bit < bits; bit++)
        rows[bit * count + k] = table[subset | (1 << bit)] - table[subset & ~(1 << bit)];
      rows[bits * count + k] = table[subset];
    }
  }
}
