import { type Bundle, type SetFunction, toggled } from "#bundles";
import { partsOf } from "./kinds/index.js";
import { MatroidTerm } from "./matroid-term.js";
import type { Term } from "./part.js";
import { Catalogue, Place } from "./place.js";
import { PoolTerm } from "./pool-term.js";
import type { ValuationSpec } from "./spec.js";
import { SynergyTerm } from "./synergy-term.js";
import { XorTerm } from "./xor-term.js";

/** A difference that falls below this share of the total has lost too many digits, and is worked out afresh. */
const CANCELLED = 2 ** -10;

class Valuation implements SetFunction {
  constructor(private readonly terms: readonly Term[]) {}

  value(bundle: Bundle): number {
    let total = 0;
    for (let term = 0; term < this.terms.length; term++) total += this.terms[term].value(bundle);
    return total;
  }

  writeRow(bundle: Bundle, toggles: Bundle, answers: Float64Array, start: number): void {
    const first = start + 1;
    answers.fill(0, first, first + toggles.length);
    let total = 0;
    for (let term = 0; term < this.terms.length; term++) {
      total += this.terms[term].addChanges(bundle, toggles, answers, first);
    }
    answers[start] = total;
    const least = CANCELLED * total;
    for (let t = 0; t < toggles.length; t++) {
      const value = total + answers[first + t];
      answers[first + t] = value < least ? this.value(toggled(bundle, toggles[t])) : value;
    }
  }
}

/** v(S) over the items on sale. Throws an `InputError` for any other item, and for what is no matroid. */
export function compileValuation(spec: ValuationSpec, itemNames: readonly string[]): SetFunction {
  const parts = partsOf(spec, new Place(new Catalogue(itemNames))).filter((part) => part.items.length > 0);
  const pools = parts.filter((part) => "capacity" in part).filter((pool) => pool.capacity > 0);
  const matroids = parts.filter((part) => "createMatroid" in part).map((part) => new MatroidTerm(part));
  const xors = parts.filter((part) => "bids" in part).map((part) => new XorTerm(part, itemNames.length));
  const synergies = parts.filter((part) => "worth" in part).map((part) => new SynergyTerm(part, itemNames.length));
  const pooled = pools.length > 0 ? [new PoolTerm(pools, itemNames.length)] : [];
  return new Valuation([...pooled, ...matroids, ...xors, ...synergies]);
}

/** The only items that can change a bundle's value. Among complements, some are worth nothing alone. */
export function supportOf(spec: ValuationSpec, itemNames: readonly string[]): Bundle {
  const parts = partsOf(spec, new Place(new Catalogue(itemNames)));
  return [...new Set(parts.flatMap(({ items }) => items))].sort((a, b) => a - b);
}
