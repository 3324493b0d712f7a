import type { Settings } from "../../core/settings.js";
import type { BidderSolution } from "../1-range/solution.js";
import { expectedPaymentIfActive, expectedValueIfActive, grandBundlePrice, type Odds } from "./wrapper.js";

/** Of the lottery's bill, the grand bundle takes over at most this many times its own chance, and at most half. */
const MOST_LEVERAGE = 16;

/** What an active bidder pays for what it wins in each branch. Every tariff has the same expectation. */
export interface Tariff {
  /** The share of its value that it pays in the lottery; absent where it pays its price flat. */
  readonly share?: number;
  inLottery(value: number): number;
  readonly forGrandBundle: number;
}

/**
 * The proportional charge is right only on average, so a bidder could move its whole bill to a bundle that it seldom
 * wins by overstating that one. Such a bidder pays flat, and a grand bundle that is merely dear takes a limited part.
 */
export function tariffOf(bidder: BidderSolution, odds: Odds, charge: Settings["charge"], maxGain: number): Tariff {
  const { price, expectedValue, isErratic } = bidder;
  if (charge === "flat" || isErratic || price > expectedValue + maxGain) {
    return { inLottery: () => price, forGrandBundle: grandBundlePrice(bidder, odds) };
  }
  const bill = expectedPaymentIfActive(bidder, odds);
  const even = bill > 0 ? bill / expectedValueIfActive(bidder, odds) : 0;
  const movable = Math.min(1 / 2, MOST_LEVERAGE * odds.grandBundle);
  const least = price > 0 ? Math.min(1, ((1 - movable) * price) / expectedValue) : 0;
  const share = Math.max(even, least);
  // From the shares and not from the bills, whose difference would be lost in rounding where the branch is rare.
  const unpaid = share < 1 ? movable * price : price - expectedValue;
  const forGrandBundle =
    even >= least ? even * bidder.grandValue : grandBundlePrice(bidder, odds) + (odds.vcg * unpaid) / odds.grandBundle;
  return { share, inLottery: (value) => share * value, forGrandBundle };
}
