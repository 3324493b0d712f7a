import type { BidderSolution } from "../1-range/solution.js";

/** The chances of the wrapper's branches. */
export interface Odds {
  /** N. */
  readonly scale: number;
  /** q = 1 − n/N². */
  readonly vcg: number;
  /** 1/N², for each bidder. */
  readonly grandBundle: number;
}

/** An inactive bidder that is offered the grand bundle gets it, free, with this chance. */
export const INACTIVE_CHANCE = 1 / 2;

/** A grand bundle that is worth this many times O is too dear to share the lottery's bill. */
const DEAR = 16;

export function oddsOf(bidderCount: number, wrapperScale = Math.max(1, bidderCount)): Odds {
  const grandBundle = 1 / wrapperScale ** 2;
  return { scale: wrapperScale, vcg: 1 - bidderCount / wrapperScale ** 2, grandBundle };
}

/** A bidder too small to matter is kept out of the VCG branch, where estimation error would swamp its utility. */
export function isRelevant(grandValue: number, othersGrandValue: number, scale: number): boolean {
  return grandValue > othersGrandValue / scale ** 7;
}

type Figures = Pick<BidderSolution, "grandValue" | "expectedValue" | "price" | "welfareWithout">;

function isDear({ grandValue, expectedValue }: Figures): boolean {
  return grandValue > DEAR * expectedValue;
}

/** What an active bidder owes for the grand bundle under the flat charge. */
function grandBundlePrice({ welfareWithout }: Figures, odds: Odds): number {
  return welfareWithout * odds.grandBundle;
}

export function expectedValueIfActive({ expectedValue, grandValue }: Figures, odds: Odds): number {
  return odds.vcg * expectedValue + odds.grandBundle * grandValue;
}

export function expectedValueIfInactive({ grandValue }: Figures, odds: Odds): number {
  return odds.grandBundle * INACTIVE_CHANCE * grandValue;
}

export function expectedPaymentIfActive(bidder: Figures, odds: Odds): number {
  return odds.vcg * bidder.price + odds.grandBundle * grandBundlePrice(bidder, odds);
}

/** The activity test wants this above 0: what taking part gains a bidder, if its bundle is worth `value` on average. */
export function advantage(bidder: Figures, odds: Odds, value: number): number {
  const stake = (1 - INACTIVE_CHANCE) * bidder.grandValue - grandBundlePrice(bidder, odds);
  return odds.vcg * (value - bidder.price) + odds.grandBundle * stake;
}

/** A dear grand bundle may cover noise in the lottery's price, but no more of it, or the bill would hide there. */
export function hidesItsPrice(bidder: Figures, chargeable: number, noise: number): boolean {
  return isDear(bidder) && bidder.price > chargeable + noise;
}

/** What an active bidder pays in each branch, on average. Every split has the same expectation. */
export interface Bills {
  readonly lottery: number;
  readonly grandBundle: number;
}

export function flatBills(bidder: Figures, odds: Odds): Bills {
  return { lottery: bidder.price, grandBundle: grandBundlePrice(bidder, odds) };
}

/**
 * The same share of the value in both branches. A dear grand bundle would so hide the bill in a rare event, and then
 * each branch keeps its flat bill. What one branch's value cannot cover goes to the other, as the activity test allows.
 */
export function proportionalBills(bidder: Figures, odds: Odds, chargeable: number): Bills {
  const { expectedValue, grandValue } = bidder;
  const bill = expectedPaymentIfActive(bidder, odds);
  const share = bill > 0 ? bill / expectedValueIfActive(bidder, odds) : 0;
  const even = { lottery: share * expectedValue, grandBundle: share * grandValue };
  const { lottery, grandBundle } = isDear(bidder) ? flatBills(bidder, odds) : even;
  const leverage = odds.vcg / odds.grandBundle;
  if (lottery > chargeable)
    return { lottery: chargeable, grandBundle: grandBundle + (lottery - chargeable) * leverage };
  if (grandBundle > grandValue)
    return { lottery: lottery + (grandBundle - grandValue) / leverage, grandBundle: grandValue };
  return { lottery, grandBundle };
}
