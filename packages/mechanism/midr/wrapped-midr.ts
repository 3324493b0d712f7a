import { Random } from "#random";
import { indices, sum } from "#support";
import type { Auction, Award, Decision, Mechanism } from "../core/mechanism.js";
import type { Branch } from "../core/result.js";
import { type Task, together } from "../core/task.js";
import type { BidderSolution, RangeSolution } from "./1-range/solution.js";
import { solveRange } from "./2-allocation-rule/solve-range.js";
import { drawLots } from "./3-payments/draw.js";
import { maxGain, rangeFigures } from "./3-payments/figures.js";
import { tariffFor } from "./3-payments/tariff.js";
import { unsoldUnits } from "./3-payments/unsold.js";
import {
  advantage,
  expectedPaymentIfActive,
  expectedValueIfActive,
  expectedValueIfInactive,
  flatBills,
  hidesItsPrice,
  INACTIVE_CHANCE,
  isRelevant,
  type Odds,
  oddsOf,
  proportionalBills,
} from "./3-payments/wrapper.js";

function drawBranch({ seed, bidders }: Auction, odds: Odds, active: readonly boolean[]): Branch {
  const random = new Random(seed, "branch");
  if (random.uniform() < odds.vcg) return { kind: "vcg", chance: odds.vcg };
  const offered = random.below(bidders.length);
  const awarded = active[offered] || random.uniform() < INACTIVE_CHANCE;
  return { kind: "grand-bundle", chance: odds.grandBundle, bidder: bidders[offered], awarded };
}

/** V, as far as the values of its items alone bear it out. Only this much may count against a rival. */
function credibleGrandValue({ grandValue, model }: BidderSolution): number {
  return Math.min(grandValue, sum(model.profile.singletons));
}

/** Whether a bidder takes part, and what it owes if so. */
function* admit(auction: Auction, bidder: BidderSolution, odds: Odds, othersGrandValue: number) {
  const relevant = isRelevant(bidder.grandValue, othersGrandValue, odds.scale);
  const expectedPayment = expectedPaymentIfActive(bidder, odds);
  const tariff = yield* tariffFor(auction, bidder, relevant && odds.vcg > 0 ? expectedPayment / odds.vcg : 0);
  const isHiding = tariff.yardstick && hidesItsPrice(bidder, tariff.chargeable, bidder.toleranceWithout);
  const active = relevant && !isHiding && advantage(bidder, odds, tariff.chargeable) > 0;
  const forgone = relevant && !active ? advantage(bidder, odds, bidder.expectedValue) : 0;
  const bills = tariff.yardstick ? proportionalBills(bidder, odds, tariff.chargeable) : flatBills(bidder, odds);
  return { bidder, tariff, bill: bills.lottery, bills, expectedPayment, relevant, active, forgone };
}

function* wrap(auction: Auction, { bidders, ...verdict }: RangeSolution): Task<Decision> {
  const { items, settings } = auction;
  const odds = oddsOf(bidders.length, settings.wrapperScale);
  const grandValues = bidders.map(credibleGrandValue);
  const tickets = yield* together(
    bidders.map((bidder, at) => admit(auction, bidder, odds, sum(grandValues.with(at, 0)))),
  );
  // The lottery is drawn in either branch, so that no query gives the branch away.
  const lots = yield* drawLots(auction, tickets);
  const actives = tickets.map(({ active }) => active);
  const branch = drawBranch(auction, odds, actives);
  const isGrandBundle = branch.kind === "grand-bundle";

  const awards = tickets.map(({ bidder, bills, expectedPayment, relevant, active, forgone }, at): Award => {
    const isServed = isGrandBundle ? branch.awarded && branch.bidder === auction.bidders[at] : active;
    const everything = { bundle: indices(items.length), value: bidder.grandValue, payment: bills.grandBundle };
    const { bundle, value, payment } = isGrandBundle ? everything : lots[at];
    const { chargeShare } = lots[at];
    return {
      ...rangeFigures(bidder),
      relevant,
      active,
      ...(active && chargeShare !== undefined && { chargeShare }),
      maxGain: maxGain(bidder, verdict.gap, forgone),
      bundle: isServed ? bundle : [],
      value: isServed ? value : 0,
      payment: isServed && active ? payment : 0,
      expectedPayment: active ? expectedPayment : 0,
    };
  });

  return {
    rangeValue: sum(bidders.map(({ expectedValue }) => expectedValue)),
    ...verdict,
    expectedWelfare: sum(
      tickets.map(({ bidder, active }) => (active ? expectedValueIfActive : expectedValueIfInactive)(bidder, odds)),
    ),
    branch,
    converged: verdict.converged && lots.every(({ isAsForetold }) => isAsForetold),
    awards,
    unsold: unsoldUnits(items, bidders, lots, awards, isGrandBundle),
  };
}

/** The mechanism of Dughmi, Roughgarden, Vondrák and Yan. */
export const wrappedMidr: Mechanism = {
  guarantee:
    "Lying gains at most maxGain in expectation; at least 63% of the best welfare, less the gap, " +
    "before the wrapper takes its share of about 1/n.",

  *decide(auction) {
    return yield* wrap(auction, yield* solveRange(auction));
  },
};
