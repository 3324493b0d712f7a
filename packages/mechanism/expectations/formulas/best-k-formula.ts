import type { Bundle } from "#bundles";
import { type Clause, clausesOfTable } from "./clauses.js";
import { type Formula, workspace } from "./formula.js";

/** The most items whose whole table is worked out to find its clauses. */
const MOST_TABULATED = 16;

/** A bundle is worth its k best items. */
export class BestKFormula implements Formula {
  readonly kind = "formula";
  /** Best first. */
  readonly items: readonly number[];
  readonly #weights: Float64Array;
  readonly #capacity: number;

  constructor(scope: readonly number[], singletons: Float64Array, capacity: number) {
    this.items = scope.toSorted((a, b) => singletons[b] - singletons[a]);
    this.#weights = Float64Array.from(this.items, (item) => singletons[item]);
    this.#capacity = Math.min(capacity, scope.length);
  }

  /** The formula under which the items are worth `singletons` alone and come nearest to `total` together, if near. */
  static fitting(scope: Bundle, singletons: Float64Array, total: number, slack: number): BestKFormula | undefined {
    let [best, capacity, miss] = [0, 0, Number.POSITIVE_INFINITY];
    for (const [place, weight] of new BestKFormula(scope, singletons, 0).#weights.entries()) {
      best += weight;
      if (Math.abs(best - total) < miss) [capacity, miss] = [place + 1, Math.abs(best - total)];
    }
    return miss <= slack ? new BestKFormula(scope, singletons, capacity) : undefined;
  }

  value(held: Uint8Array): number {
    let total = 0;
    for (let t = 0, room = this.#capacity; t < this.items.length && room > 0; t++) {
      if (held[this.items[t]] === 0) continue;
      total += this.#weights[t];
      room--;
    }
    return total;
  }

  clauses(largest: number): Clause[] | undefined {
    const { items } = this;
    const weights = this.#weights;
    const ascending = (count: number) => items.slice(0, count).sort((a, b) => a - b);
    if (this.#capacity >= Math.min(largest, items.length))
      return items.map((item, t) => ({ items: [item], weight: weights[t] }));
    if (this.#capacity === 1) {
      const drops = Array.from(weights, (weight, t) => weight - (weights[t + 1] ?? 0));
      return drops.flatMap((weight, t) => (weight > 0 ? [{ items: ascending(t + 1), weight }] : []));
    }
    if (items.length > MOST_TABULATED) return undefined;
    const scope = ascending(items.length);
    const held = new Uint8Array(1 + Math.max(...scope));
    const table = new Float64Array(2 ** scope.length).map((_, subset) => {
      for (let bit = 0; bit < scope.length; bit++) held[scope[bit]] = (subset >> bit) & 1;
      return this.value(held);
    });
    return clausesOfTable(table, scope);
  }

  expect(p: Float64Array, marginals: Float64Array, start: number): number {
    const weights = this.#weights;
    const k = this.#capacity;
    let possible = 0;
    let additive = 0;
    for (let t = 0; t < weights.length; t++) {
      if (p[start + t] === 0) continue;
      possible++;
      additive += p[start + t] * weights[t];
    }
    if (possible < k || k === weights.length) {
      marginals.set(weights, start);
      return additive;
    }

    // work[c] is what the worse items bring once c places are taken. Rows of k numbers follow it, one more for each
    // possible item: the chance that the better items have taken c places.
    const work = workspace(k + 1 + (possible + 1) * k);
    let row = k + 1;
    work.fill(0, 0, row + k);
    work[row] = 1;
    for (let t = 0; t < weights.length; t++) {
      const chance = p[start + t];
      if (chance === 0) continue;
      for (let c = 0, fewer = 0; c < k; fewer = work[row + c++]) {
        work[row + k + c] = work[row + c] * (1 - chance) + fewer * chance;
      }
      row += k;
    }

    let room = 0;
    let displaced = 0;
    for (let t = weights.length - 1, isStale = true; t >= 0; t--) {
      const chance = p[start + t];
      if (chance > 0) row -= k;
      if (chance > 0 || isStale) {
        room = displaced = 0;
        for (let c = 0; c < k; c++) {
          room += work[row + c];
          displaced += work[row + c] * (work[c] - work[c + 1]);
        }
      }
      marginals[start + t] = room * weights[t] - displaced;
      isStale = chance > 0;
      if (isStale) for (let c = 0; c < k; c++) work[c] += chance * (weights[t] + work[c + 1] - work[c]);
    }
    return work[0];
  }
}
