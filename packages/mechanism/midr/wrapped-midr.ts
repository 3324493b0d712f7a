import { Random } from "#random";
import { indices, sum } from "#support";
import type { Auction, Award, Decision, Mechanism } from "../core/mechanism.js";
import type { Branch } from "../core/result.js";
import type { RangeSolution } from "./1-range/solution.js";
import { solveRange } from "./2-allocation-rule/solve-range.js";
import { tariffOf } from "./3-payments/charge.js";
import { maxGain, rangeFigures } from "./3-payments/figures.js";
import { unsoldUnits } from "./3-payments/unsold.js";
import {
  expectedPaymentIfActive,
  expectedValueIfActive,
  expectedValueIfInactive,
  gainsFromTakingPart,
  INACTIVE_CHANCE,
  isRelevant,
  type Odds,
  oddsOf,
} from "./3-payments/wrapper.js";

function drawBranch({ seed, bidders }: Auction, odds: Odds, active: readonly boolean[]): Branch {
  const random = new Random(seed, "branch");
  if (random.uniform() < odds.vcg) return { kind: "vcg", chance: odds.vcg };
  const offered = random.below(bidders.length);
  const awarded = active[offered] || random.uniform() < INACTIVE_CHANCE;
  return { kind: "grand-bundle", chance: odds.grandBundle, bidder: bidders[offered], awarded };
}

function wrap(auction: Auction, { bidders, gap, basis, converged }: RangeSolution): Decision {
  const { items, settings } = auction;
  const odds = oddsOf(bidders.length, settings.wrapperScale);
  const relevant = bidders.map((bidder) => {
    const othersGrandValue = sum(bidders.map((other) => (other === bidder ? 0 : other.credibleGrandValue)));
    return isRelevant(bidder.grandValue, othersGrandValue, odds.scale);
  });
  const active = bidders.map((bidder, index) => relevant[index] && gainsFromTakingPart(bidder, odds));
  const branch = drawBranch(auction, odds, active);
  const isGrandBundle = branch.kind === "grand-bundle";

  const awards = bidders.map((bidder, index): Award => {
    const isServed = isGrandBundle ? branch.awarded && branch.bidder === auction.bidders[index] : active[index];
    const offer = isGrandBundle ? { bundle: indices(items.length), value: bidder.grandValue } : bidder;
    const { bundle, value } = isServed ? offer : { bundle: [], value: 0 };
    const tariff = tariffOf(bidder, odds, settings.charge, maxGain(bidder, gap));
    const owed = isGrandBundle ? tariff.forGrandBundle : tariff.inLottery(value);
    return {
      ...rangeFigures(bidder),
      relevant: relevant[index],
      active: active[index],
      ...(active[index] && tariff.share !== undefined && { chargeShare: tariff.share }),
      maxGain: maxGain(bidder, gap),
      bundle,
      value,
      payment: isServed && active[index] ? owed : 0,
      expectedPayment: active[index] ? expectedPaymentIfActive(bidder, odds) : 0,
    };
  });
  return {
    rangeValue: sum(bidders.map(({ expectedValue }) => expectedValue)),
    gap,
    basis,
    expectedWelfare: sum(
      bidders.map((bidder, index) => (active[index] ? expectedValueIfActive : expectedValueIfInactive)(bidder, odds)),
    ),
    branch,
    converged,
    awards,
    unsold: unsoldUnits(items, bidders, awards, isGrandBundle),
  };
}

/** The mechanism of Dughmi, Roughgarden, Vondrák and Yan. */
export const wrappedMidr: Mechanism = {
  guarantee:
    "Lying gains at most maxGain in expectation; at least 63% of the best welfare, less the gap, " +
    "before the wrapper takes its share of about 1/n.",

  *decide(auction) {
    return wrap(auction, yield* solveRange(auction));
  },
};
