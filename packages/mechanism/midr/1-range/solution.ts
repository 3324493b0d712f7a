import type { Decision } from "../../core/mechanism.js";
import type { BidderModel } from "../../expectations/bidder-model.js";
import type { AskedDraws } from "../../expectations/samples/draws.js";

/** What the allocation rule and the run without a bidder found out about that bidder. */
export interface BidderSolution {
  readonly model: BidderModel;
  /** p, one for each item. */
  readonly probabilities: Float64Array;
  /** V. */
  readonly grandValue: number;
  /** O. */
  readonly expectedValue: number;
  /** The standard error of O, where it is sampled. It can tip the activity test. */
  readonly valueError?: number;
  /** Its answers about draws that do not count. Absent where tables give every value. */
  readonly rehearsal?: AskedDraws;
  /** W. */
  readonly welfareWithout: number;
  /** π = max(0, W − the others' O). */
  readonly price: number;
  /** How far W may lie below the optimum without this bidder. */
  readonly toleranceWithout: number;
}

/** The n + 1 runs: all that a payment rule needs. Nothing is drawn yet. */
export interface RangeSolution extends Pick<Decision, "basis" | "gapParts" | "verdict" | "guessDraws" | "converged"> {
  readonly bidders: readonly BidderSolution[];
  readonly gap: number;
}
