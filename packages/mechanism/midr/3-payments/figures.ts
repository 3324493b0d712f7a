import { ROUNDING } from "../../core/evidence.js";
import type { Award } from "../../core/mechanism.js";
import type { BidderSolution } from "../1-range/solution.js";

/** The part of an award that does not depend on the payment rule or the branch. */
export function rangeFigures(bidder: BidderSolution): Omit<Award, "bundle" | "value" | "payment" | "expectedPayment"> {
  const { probabilities, grandValue, expectedValue, welfareWithout, price } = bidder;
  return { probabilities, grandBundleValue: grandValue, expectedValue, welfareWithout, price };
}

/**
 * A lie can gain by mending the main run's shortfall, or by deepening that of the run which sets the liar's price. Noise
 * in O can tip the activity test, which by Cantelli's inequality costs at most half of its standard error.
 * And no check sees a flaw in its own answers that could be rounding.
 */
export function maxGain(bidder: BidderSolution, gap: number): number {
  return gap + bidder.toleranceWithout + (bidder.valueError ?? 0) / 2 + ROUNDING * bidder.grandValue;
}
