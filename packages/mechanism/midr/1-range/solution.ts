import type { Bundle } from "#bundles";

/** What the allocation rule and the run without a bidder found out about that bidder. */
export interface BidderSolution {
  /** p, one for each item. */
  readonly probabilities: Float64Array;
  /** The items that are worth something to it. */
  readonly support: Bundle;
  /** V. */
  readonly grandValue: number;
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
  readonly sampled: boolean;
  readonly converged: boolean;
}
