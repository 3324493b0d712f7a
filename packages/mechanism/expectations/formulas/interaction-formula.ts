import type { Bundle } from "#bundles";
import { CLAUSE_NOISE, type Clause } from "./clauses.js";
import { type Formula, workspace } from "./formula.js";

/** A set of items and what holding all of them adds: its Möbius coefficient. */
export interface Interaction {
  /** The earlier term that this one extends by one item; −1 for a single item. */
  readonly parent: number;
  /** That item, as a position in the formula's items. */
  readonly place: number;
  readonly coefficient: number;
}

/** A bundle is worth the sum of the interactions that it contains. Short where items overlap in small groups. */
export class InteractionFormula implements Formula {
  readonly kind = "formula";
  readonly items: Bundle;
  /** Counted from 1, so that slot 0 of the workspace stands for the empty set. */
  readonly #parents: Int32Array;
  readonly #places: Int32Array;
  readonly #coefficients: Float64Array;

  constructor(items: Bundle, terms: readonly Interaction[]) {
    this.items = items;
    this.#parents = Int32Array.from(terms, ({ parent }) => parent + 1);
    this.#places = Int32Array.from(terms, ({ place }) => place);
    this.#coefficients = Float64Array.from(terms, ({ coefficient }) => coefficient);
  }

  value(held: Uint8Array): number {
    const [parents, places, coefficients] = [this.#parents, this.#places, this.#coefficients];
    const contained = workspace(places.length + 1);
    contained[0] = 1;
    let total = 0;
    for (let term = 0; term < places.length; term++) {
      contained[term + 1] = contained[parents[term]] * held[this.items[places[term]]];
      total += contained[term + 1] * coefficients[term];
    }
    return total;
  }

  /** A set's clause weighs the sum of the interactions that contain it, negated if its size is even. */
  clauses(): Clause[] {
    const sets: Bundle[] = [[]];
    for (const [term, place] of this.#places.entries()) sets.push([...sets[this.#parents[term]], this.items[place]]);
    const totals = new Map(sets.slice(1).map((set, term) => [set.join(), { set, total: this.#coefficients[term] }]));
    const noise = CLAUSE_NOISE * Math.max(...this.#coefficients.subarray(0, this.items.length));
    for (const item of this.items) {
      for (const { set, total } of totals.values()) {
        const smaller = set.includes(item) && totals.get(set.filter((other) => other !== item).join());
        if (smaller) smaller.total += total;
      }
    }
    return [...totals.values()]
      .filter(({ total }) => Math.abs(total) > noise)
      .map(({ set, total }) => ({ items: set, weight: set.length % 2 === 1 ? total : -total }));
  }

  expect(p: Float64Array, marginals: Float64Array, start: number): number {
    const parents = this.#parents;
    const places = this.#places;
    const coefficients = this.#coefficients;
    // First the chance of containing each term; from `beyond` on, what its extensions add if it is contained.
    const beyond = places.length + 1;
    const work = workspace(2 * beyond);
    work[0] = 1;
    for (let term = 0; term < places.length; term++) work[term + 1] = work[parents[term]] * p[start + places[term]];
    work.fill(0, beyond, 2 * beyond);
    marginals.fill(0, start, start + this.items.length);
    for (let term = places.length - 1; term >= 0; term--) {
      const entry = start + places[term];
      const worth = coefficients[term] + work[beyond + term + 1];
      marginals[entry] += work[parents[term]] * worth;
      work[beyond + parents[term]] += p[entry] * worth;
    }
    return work[beyond];
  }
}
