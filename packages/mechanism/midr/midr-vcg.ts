import { sum } from "#support";
import type { Award, Mechanism } from "../core/mechanism.js";
import type { Settings } from "../core/settings.js";
import type { BidderSolution } from "./1-range/solution.js";
import { solveRange } from "./2-allocation-rule/solve-range.js";
import { tariffOf } from "./3-payments/charge.js";
import { maxGain, rangeFigures } from "./3-payments/figures.js";
import { unsoldUnits } from "./3-payments/unsold.js";
import { NO_WRAPPER } from "./3-payments/wrapper.js";

function awardTo(bidder: BidderSolution, gap: number, charge: Settings["charge"]): Award {
  const { bundle, value, price, expectedValue } = bidder;
  const award = { ...rangeFigures(bidder), maxGain: maxGain(bidder, gap), bundle, value, expectedPayment: price };
  // No share of its value covers a price above it, and forgiving the rest would reward answering 0 in the draw.
  if (charge === "proportional" && price > expectedValue) {
    return { ...award, active: false, bundle: [], value: 0, payment: 0, expectedPayment: 0 };
  }
  const { share, inLottery } = tariffOf(bidder, NO_WRAPPER, charge, award.maxGain);
  return { ...award, ...(share !== undefined && { chargeShare: share }), payment: inLottery(value) };
}

/** The paper's allocation rule with plain VCG prices and no wrapper. */
export const midrVcg: Mechanism = {
  guarantee:
    "Lying gains at most maxGain in expectation, which may be large beside a small bidder's utility; " +
    "at least 63% of the best welfare, less the gap.",

  *decide(auction) {
    const { bidders, gap, basis, converged } = yield* solveRange(auction);
    const awards = bidders.map((bidder) => awardTo(bidder, gap, auction.settings.charge));
    const rangeValue = sum(bidders.map(({ expectedValue }) => expectedValue));
    const expectedWelfare = sum(awards.map(({ active = true, expectedValue = 0 }) => (active ? expectedValue : 0)));
    const unsold = unsoldUnits(auction.items, bidders, awards);
    return { rangeValue, gap, basis, expectedWelfare, converged, awards, unsold };
  },
};
