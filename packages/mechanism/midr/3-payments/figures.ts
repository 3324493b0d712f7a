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
 * No check sees a flaw in its own answers that could be rounding. And `forgone` is what it would have gained by taking
 * part, where it is kept out since its bill is too close to its value to be charged safely.
 */
export function maxGain(bidder: BidderSolution, gap: number, forgone: number): number {
  const noise = (bidder.valueError ?? 0) / 2 + ROUNDING * bidder.grandValue;
  return gap + bidder.toleranceWithout + noise + Math.max(0, forgone);
}
