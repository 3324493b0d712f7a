import { sum } from "#support";
import type { Clause } from "../expectations/formulas/clauses.js";
import { chanceToMiss } from "./lottery.js";

/** A voter's clauses, as places in the book. */
interface Share {
  readonly places: Int32Array;
  readonly weights: Float64Array;
  /** A bound on its weights. */
  readonly size: number;
}

/** The clauses of all the voters that have formulas, with equal sets of projects merged. A step costs their number. */
export class ClauseBook {
  /** The sets of projects, end to end. */
  readonly #projects: Int32Array;
  readonly #ends: Int32Array;
  readonly #shares: readonly Share[];
  readonly #total: Float64Array;
  readonly #choose: number;

  constructor(voters: readonly (readonly Clause[])[], choose: number) {
    const keyOf = ({ items }: Clause): string => String.fromCharCode(...items);
    const distinct = new Map(voters.flatMap((clauses) => clauses.map((clause) => [keyOf(clause), clause.items])));
    // In order of length, which makes the loops over them twice as fast.
    const sets = [...distinct].sort(([a], [b]) => a.length - b.length);
    const places = new Map(sets.map(([key], place) => [key, place]));
    let end = 0;
    this.#projects = Int32Array.from(sets.flatMap(([, items]) => items));
    this.#ends = Int32Array.from(sets, ([, items]) => {
      end += items.length;
      return end;
    });
    this.#shares = voters.map((clauses) => {
      const weights = Float64Array.from(clauses, ({ weight }) => weight);
      const own = Int32Array.from(clauses, (clause) => places.get(keyOf(clause)) ?? 0);
      return { places: own, weights, size: sum(weights.map(Math.abs)) };
    });
    this.#choose = choose;
    this.#total = this.#add(new Float64Array(sets.length), this.#shares);
  }

  /** Each clause's weight among all voters but this one, who may be nobody. */
  weightsWithout(voter: number): Float64Array {
    const own: Share | undefined = this.#shares[voter];
    if (!own || own.size === 0) return this.#total;
    const others = this.#shares.filter((share) => share !== own);
    // Huge answers would round the others' away, and so let a voter set its own price.
    if (own.size > sum(others.map(({ size }) => size))) return this.#add(new Float64Array(this.#ends.length), others);
    return this.#add(this.#total.slice(), [own], -1);
  }

  weightsOf(voter: number): Float64Array {
    return this.#add(new Float64Array(this.#ends.length), [this.#shares[voter]]);
  }

  /** The exact expectation, since the draws miss a set B with chance (1 − p(B))^k. Adds its slope in x to `gradient`. */
  expect(weights: Float64Array, p: Float64Array, gradient?: Float64Array): number {
    const projects = this.#projects;
    const ends = this.#ends;
    let value = 0;
    for (let clause = 0, start = 0; clause < ends.length; start = ends[clause++]) {
      const end = ends[clause];
      if (weights[clause] === 0) continue;
      let share = 0;
      for (let at = start; at < end; at++) share += p[projects[at]];
      const stillOpen = weights[clause] * chanceToMiss(share, this.#choose - 1);
      value += weights[clause] - stillOpen * (1 - share);
      if (gradient) for (let at = start; at < end; at++) gradient[projects[at]] += stillOpen;
    }
    return value;
  }

  #add(total: Float64Array, shares: readonly Share[], sign = 1): Float64Array {
    for (const { places, weights } of shares)
      for (let at = 0; at < places.length; at++) total[places[at]] += sign * weights[at];
    return total;
  }
}
