import { sum } from "#support";
import type { Award, Mechanism } from "../core/mechanism.js";
import { together } from "../core/task.js";
import { solveRange } from "./2-allocation-rule/solve-range.js";
import { drawLots } from "./3-payments/draw.js";
import { maxGain, rangeFigures } from "./3-payments/figures.js";
import { tariffFor } from "./3-payments/tariff.js";
import { unsoldUnits } from "./3-payments/unsold.js";

const LEFT_OUT = { active: false, bundle: [], value: 0, payment: 0, expectedPayment: 0 };

/** The paper's allocation rule with plain VCG prices and no wrapper. */
export const midrVcg: Mechanism = {
  guarantee:
    "Lying gains at most maxGain in expectation, which may be large beside a small bidder's utility; " +
    "at least 63% of the best welfare, less the gap.",
  *decide(auction) {
    const { bidders, ...verdict } = yield* solveRange(auction);
    const tariffs = yield* together(bidders.map((bidder) => tariffFor(auction, bidder, bidder.price)));
    const tickets = bidders.map((bidder, at) => ({ bidder, tariff: tariffs[at], bill: bidder.price }));
    const lots = yield* drawLots(auction, tickets);

    const awards = tickets.map(({ bidder, tariff, bill }, at): Award => {
      const { isAsForetold: _, ...lot } = lots[at];
      // No share of its value covers such a bill, and forgiving the rest would reward a lie.
      const isLeftOut = auction.settings.charge === "proportional" && bill > tariff.chargeable;
      return {
        ...rangeFigures(bidder),
        maxGain: maxGain(bidder, verdict.gap, isLeftOut ? bidder.expectedValue - bill : 0),
        ...(isLeftOut ? LEFT_OUT : { ...lot, expectedPayment: bill }),
      };
    });
    return {
      rangeValue: sum(bidders.map(({ expectedValue }) => expectedValue)),
      ...verdict,
      expectedWelfare: sum(awards.map(({ active = true, expectedValue = 0 }) => (active ? expectedValue : 0))),
      converged: verdict.converged && lots.every(({ isAsForetold }) => isAsForetold),
      awards,
      unsold: unsoldUnits(auction.items, bidders, lots, awards),
    };
  },
};
