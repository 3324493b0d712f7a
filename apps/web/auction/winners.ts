import type { BidderResult } from "#mechanism";

/** Those who get or pay something, the largest first, and the others in their own order. */
export function winnersAndOthers(bidders: readonly BidderResult[]): [BidderResult[], BidderResult[]] {
  const hasStake = ({ bundle, value, payment }: BidderResult): boolean => bundle.length > 0 || value > 0 || payment > 0;
  return [bidders.filter(hasStake).sort((a, b) => b.value - a.value), bidders.filter((bidder) => !hasStake(bidder))];
}
