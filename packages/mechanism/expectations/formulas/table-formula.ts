import type { Bundle } from "#bundles";
import { type Clause, clausesOfTable } from "./clauses.js";
import { type Formula, workspace } from "./formula.js";

/** Any valuation, from the value of every subset. */
export class TableFormula implements Formula {
  readonly kind = "formula";
  readonly items: Bundle;
  readonly #table: Float64Array;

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
    const table = this.#table;
    const bits = this.items.length;
    const chances = workspace(table.length);
    let uncertain = 0;
    let certain = 0;
    chances[0] = 1;
    for (let bit = 0, count = 1; bit < bits; bit++) {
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

    // `(drawn - uncertain) & uncertain` is the next subset of `uncertain`, in the order of `chances`.
    let value = 0;
    marginals.fill(0, start, start + bits);
    for (let k = 0, drawn = 0; k === 0 || drawn !== 0; k++, drawn = (drawn - uncertain) & uncertain) {
      const subset = drawn | certain;
      value += chances[k] * table[subset];
      for (let bit = 0; bit < bits; bit++) {
        marginals[start + bit] += chances[k] * (table[subset | (1 << bit)] - table[subset & ~(1 << bit)]);
      }
    }
    return value;
  }
}
