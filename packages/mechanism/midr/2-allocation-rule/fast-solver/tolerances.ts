import type { BidderModel } from "../../../expectations/bidder-model.js";

const TABLE_TOLERANCE = 1e-7;

/** Gaps, as shares of a run's own welfare. */
export interface Tolerances {
  /** Some bidder in the run is sampled, so that only fresh samples can judge it. */
  readonly isSampled: boolean;
  /** Where the ascent stops. */
  readonly aim: number;
  /** Where the panels stop growing. */
  readonly enough: number;
  /** The most that a certified run may leave. */
  readonly allowed: number;
}

/**
 * `present` leaves out the bidder whose price the run sets, so that its answers have no say here. The main run goes
 * further than the others, which then need not redo its work.
 */
export function tolerancesFor(present: readonly BidderModel[], bidderCount: number, epsilon: number): Tolerances {
  const isMain = present.length === bidderCount;
  // A price is a difference of two welfares, so what counts is the error beside one bidder's share.
  // Among few bidders that would leave too much welfare unclaimed.
  const ofOneShare = epsilon / Math.max(40, bidderCount);
  if (present.some(({ blocks }) => blocks.some(({ kind }) => kind === "sampled"))) {
    const lead = isMain ? 0.75 : 1;
    return { isSampled: true, aim: lead * ofOneShare, enough: lead * epsilon, allowed: epsilon };
  }
  const hasGuesses = present.some(({ guesses }) => guesses.size > 0);
  const allowed = Math.min(ofOneShare / 2, hasGuesses ? 1 : TABLE_TOLERANCE);
  return { isSampled: false, aim: isMain ? allowed / 100 : allowed, enough: allowed, allowed };
}
