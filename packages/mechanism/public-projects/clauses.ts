import type { Bundle } from "#bundles";
import { sum } from "#support";
import { bundleOfSubset } from "../core/value-table.js";
import type { Objective } from "./ascent.js";
import { LeaveOneOutSum, type Share } from "./leave-one-out-sum.js";
import { chanceToMiss } from "./lottery.js";

/** Weights below this share of a table's largest value are what rounding leaves of zero. */
const NOISE = 2 ** -44;

/** Worth `weight`, which may be negative, if any of `projects` is chosen. */
export interface Clause {
  readonly projects: Bundle;
  readonly weight: number;
}

/** Any table is a sum of clauses, by Möbius inversion of what is lost when each set of projects is missing. */
export function clausesOf(table: Float64Array, scope: Bundle): Clause[] {
  const all = table.length - 1;
  const weights = table.map((_, missing) => table[all] - table[all ^ missing]);
  for (let bit = 1; bit <= all; bit <<= 1) {
    for (let subset = bit; subset <= all; subset = (subset + 1) | bit) weights[subset] -= weights[subset ^ bit];
  }
  return [...weights.keys()]
    .filter((subset) => Math.abs(weights[subset]) > NOISE * table[all])
    .map((subset) => ({ projects: bundleOfSubset(scope, subset), weight: weights[subset] }));
}

/** The exact expectation of clauses on `sets`: the draws miss a set B with chance (1 − x(B)/k)^k. */
function objectiveOf(sets: readonly Bundle[], clauseWeights: ArrayLike<number>, choose: number): Objective {
  return (weights) => {
    const gradient = new Float64Array(weights.length);
    let value = 0;
    for (let clause = 0; clause < sets.length; clause++) {
      const projects = sets[clause];
      let share = 0;
      for (let at = 0; at < projects.length; at++) share += weights[projects[at]];
      share /= choose;
      const stillOpen = clauseWeights[clause] * (share === 0 ? 1 : chanceToMiss(share, choose - 1));
      value += clauseWeights[clause] - stillOpen * (1 - share);
      for (let at = 0; at < projects.length; at++) gradient[projects[at]] += stillOpen;
    }
    return { value, gradient };
  };
}

export function expectationOf(clauses: readonly Clause[], weights: Float64Array, choose: number): number {
  const sets = clauses.map(({ projects }) => projects);
  const clauseWeights = clauses.map(({ weight }) => weight);
  return objectiveOf(sets, clauseWeights, choose)(weights).value;
}

/** The clauses of all the voters whose tables are known, with equal sets of projects merged. */
export class ClauseBook {
  readonly #sets: Bundle[] = [];
  readonly #sums: LeaveOneOutSum;
  readonly #choose: number;

  constructor(voters: readonly (readonly Clause[])[], choose: number) {
    const places = new Map<string, number>();
    const placeOf = ({ projects }: Clause): number => {
      const place = places.get(projects.join()) ?? this.#sets.push(projects) - 1;
      places.set(projects.join(), place);
      return place;
    };
    const shares = voters.map((clauses, voter): Share => {
      const own = clauses.map(placeOf);
      const addTo = (total: Float64Array, sign: number) => {
        for (const [index, { weight }] of clauses.entries()) total[own[index]] += sign * weight;
      };
      return { voter, size: sum(clauses.map(({ weight }) => Math.abs(weight))), addTo };
    });
    this.#sums = new LeaveOneOutSum(this.#sets.length, shares);
    this.#choose = choose;
  }

  objective(without?: number): Objective {
    return objectiveOf(this.#sets, this.#sums.without(without), this.#choose);
  }
}
