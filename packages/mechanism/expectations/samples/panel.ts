import { type Bundle, bundleAt, maskBytes, type Query } from "#bundles";
import type { Profile } from "../../core/profile.js";
import type { Task } from "../../core/task.js";
import { distinctBundles } from "./distinct-bundles.js";

/** Who answers for a block: a bidder, or some voters together. */
export type Respondent = Pick<Profile, "ask" | "singletons" | "grandValue">;

/** Sampled bundles of a bidder's items, with what each is worth and what some of the items add to each. */
export class Panel {
  /** Samples, counting repeats. */
  readonly size: number;
  /** The places in the scope of the items that were toggled. */
  readonly columns: readonly number[];
  readonly #distinct: Query;
  readonly #stride: number;
  readonly #rowOf: Int32Array;
  readonly #answers: Float64Array;

  constructor(distinct: Query, rowOf: Int32Array, columns: readonly number[], answers: Float64Array) {
    this.size = rowOf.length;
    this.columns = columns;
    this.#distinct = distinct;
    this.#stride = maskBytes(distinct.scope);
    this.#rowOf = rowOf;
    this.#answers = answers;
  }

  bundle(sample: number): Bundle {
    return bundleAt(this.#distinct, this.#rowOf[sample]);
  }

  /** The sum of `weights` over the items that a sample holds. */
  weigh(sample: number, weights: Float64Array): number {
    const { masks } = this.#distinct;
    let total = 0;
    for (let byte = 0; byte < this.#stride; byte++) {
      for (let bits = masks[this.#rowOf[sample] * this.#stride + byte]; bits !== 0; bits &= bits - 1) {
        total += weights[8 * byte + 31 - Math.clz32(bits & -bits)];
      }
    }
    return total;
  }

  value(sample: number): number {
    return this.#answers[this.#rowOf[sample] * (this.columns.length + 1)];
  }

  /** v(S + j) − v(S − j). */
  marginal(sample: number, column: number): number {
    return (1 - 2 * this.holds(sample, column)) * this.#toggling(sample, column);
  }

  /** v(S + j) − v(S). */
  addition(sample: number, column: number): number {
    return (1 - this.holds(sample, column)) * this.#toggling(sample, column);
  }

  /** 1 or 0. */
  holds(sample: number, column: number): number {
    const place = this.columns[column];
    return (this.#distinct.masks[this.#rowOf[sample] * this.#stride + (place >> 3)] >> (place & 7)) & 1;
  }

  #toggling(sample: number, column: number): number {
    const row = this.#rowOf[sample] * (this.columns.length + 1);
    return this.#answers[row + 1 + column] - this.#answers[row];
  }
}

/** Asks about each distinct bundle of `draws` once. */
export function* askPanel(respondent: Respondent, draws: Query, columns: readonly number[]): Task<Panel> {
  const { query, placeOf } = distinctBundles(draws);
  const answers = yield* respondent.ask({ ...query, toggles: columns.map((place) => draws.scope[place]) });
  return new Panel(query, placeOf, columns, answers);
}
