import type { Bundle } from "#bundles";
import { sum } from "#support";
import type { Profile } from "../../core/profile.js";
import type { Basis } from "../../core/result.js";

/** What the allocation rule and the run without a bidder found out about that bidder. */
export interface BidderSolution {
  /** p, one for each item. */
  readonly probabilities: Float64Array;
  /** The items that are worth something to it. */
  readonly support: Bundle;
  /** V. */
  readonly grandValue: number;
  /** V, as far as the values of its items alone bear it out. Only this much may count against a rival. */
  readonly credibleGrandValue: number;
  /** Some answer was far from what its items are worth alone. */
  readonly isErratic: boolean;
  /** O: the mean of `value` over the draw. */
  readonly expectedValue: number;
  /** The standard error of O, where it is sampled. It can tip the activity test. */
  readonly valueError?: number;
  /** W. */
  readonly welfareWithout: number;
  /** π = max(0, W − the others' O). */
  readonly price: number;
  /** How far W may lie below the optimum without this bidder. */
  readonly toleranceWithout: number;
  /** Its bundle in the allocation drawn, and the value that it reported for that. */
  readonly bundle: Bundle;
  readonly value: number;
}

/** The n + 1 runs and one draw: all that a payment rule needs. */
export interface RangeSolution {
  readonly bidders: readonly BidderSolution[];
  readonly gap: number;
  readonly basis: Basis;
  readonly converged: boolean;
}

/** The part of a solution that a bidder's own answers settle. */
export function statedFigures({ support, grandValue, singletons, isErratic }: Profile) {
  return { support, grandValue, credibleGrandValue: Math.min(grandValue, sum(singletons)), isErratic };
}
