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

export const NO_WRAPPER: Odds = { scale: Number.POSITIVE_INFINITY, vcg: 1, grandBundle: 0 };

export function oddsOf(bidderCount: number, wrapperScale = Math.max(1, bidderCount)): Odds {
  const grandBundle = 1 / wrapperScale ** 2;
  return { scale: wrapperScale, vcg: 1 - bidderCount / wrapperScale ** 2, grandBundle };
}

/** A bidder too small to matter is kept out of the VCG branch, where estimation error would swamp its utility. */
export function isRelevant(grandValue: number, othersGrandValue: number, scale: number): boolean {
  return grandValue > othersGrandValue / scale ** 7;
}

type Figures = Pick<BidderSolution, "grandValue" | "expectedValue" | "price" | "welfareWithout">;

/** What an active bidder owes for the grand bundle under the flat charge. */
export function grandBundlePrice({ welfareWithout }: Figures, odds: Odds): number {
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

/** The activity test: by its own answers, the bidder is better off taking part than staying out. */
export function gainsFromTakingPart(bidder: Figures, odds: Odds): boolean {
  const utility = expectedValueIfActive(bidder, odds) - expectedPaymentIfActive(bidder, odds);
  return utility > expectedValueIfInactive(bidder, odds);
}
