import { type Bundle, maskBytes, type Query } from "#bundles";
import type { Random } from "#random";
import type { Formula } from "./formula.js";

/** The sum of some formulas, as a valuation that answers can be held against. */
export class Prediction {
  readonly #formulas: readonly Formula[];
  /** By item: whether the bundle at hand holds it, and what toggling it changes. */
  readonly #held: Uint8Array;
  readonly #changes: Float64Array;
  readonly #p: Float64Array;
  readonly #marginals: Float64Array;

  constructor(formulas: readonly Formula[], itemCount: number) {
    this.#formulas = formulas;
    this.#held = new Uint8Array(itemCount);
    this.#changes = new Float64Array(itemCount);
    this.#p = new Float64Array(Math.max(0, ...formulas.map(({ items }) => items.length)));
    this.#marginals = new Float64Array(this.#p.length);
  }

  value(bundle: Bundle): number {
    this.#held.fill(0);
    for (const item of bundle) this.#held[item] = 1;
    return this.#heldValue();
  }

  /** Of each of a query's bundles. */
  values(query: Query): Float64Array {
    this.#held.fill(0);
    return new Float64Array(query.count).map((_, index) => this.#valueAt(query, index));
  }

  /** The first of a query's bundles whose row is not as predicted; −1 if there is none. */
  firstSurprise(query: Query, answers: Float64Array, slack: number): number {
    const { count, toggles } = query;
    this.#held.fill(0);
    for (let index = 0, at = 0; index < count; index++) {
      const value = this.#valueAt(query, index);
      if (Math.abs(answers[at++] - value) > slack) return index;
      if (toggles.length > 0) for (const formula of this.#formulas) this.#writeChanges(formula);
      for (let t = 0; t < toggles.length; t++) {
        if (Math.abs(answers[at++] - value - this.#changes[toggles[t]]) > slack) return index;
      }
    }
    return -1;
  }

  #valueAt({ scope, masks }: Query, index: number): number {
    const [held, first] = [this.#held, index * maskBytes(scope)];
    for (let bit = 0; bit < scope.length; bit++) held[scope[bit]] = (masks[first + (bit >> 3)] >> (bit & 7)) & 1;
    return this.#heldValue();
  }

  #heldValue(): number {
    let total = 0;
    for (let k = 0; k < this.#formulas.length; k++) total += this.#formulas[k].value(this.#held);
    return total;
  }

  /** A bundle is a lottery with chances of 0 and 1, so one expectation gives the effect of every toggle. */
  #writeChanges(formula: Formula): void {
    const { items } = formula;
    for (let t = 0; t < items.length; t++) this.#p[t] = this.#held[items[t]];
    formula.expect(this.#p, this.#marginals, 0);
    for (let t = 0; t < items.length; t++) this.#changes[items[t]] = (1 - 2 * this.#p[t]) * this.#marginals[t];
  }
}

/** Random bundles of every scale, from most of the items to about one. */
export function probeBundles(items: Bundle, count: number, random: Random): Bundle[] {
  return Array.from({ length: count }, (_, index) => {
    const chance = items.length ** (-(index + 1) / count);
    return items.filter(() => random.uniform() < chance);
  });
}
