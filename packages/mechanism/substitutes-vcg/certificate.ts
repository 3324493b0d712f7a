import { sum } from "#support";
import type { DescendingAuction } from "./descending-auction.js";
import { type Offers, type Position, tieWidth } from "./position.js";

/** What prices prove about an allocation among gross substitutes. */
export interface Certificate {
  /** No allocation has more welfare than this one by more. */
  readonly gap: number;
  /** The part of a gap that the rounding of these bidders' own values can explain. */
  readonly rounding: number;
}

/**
 * How much a bidder could gain at these prices from any other bundle. With gross substitutes, every change of bundle
 * is worth no more than the single drops, additions and swaps that it is made of.
 */
function regretOf({ bundle, additions, losses, swaps }: Position, prices: Float64Array): number {
  const surpluses = ({ items, gains }: Offers) => items.map((item, offer) => gains[offer] - prices[item]);
  const byAdding = surpluses(additions).map((surplus) => Math.max(0, surplus));
  const byGivingUp = bundle.map((given, place) =>
    Math.max(0, prices[given] + Math.max(-losses[place], ...surpluses(swaps[place]))),
  );
  return sum(byAdding) + sum(byGivingUp);
}

/** For a cleared auction whose positions are up to date. It holds wherever the prices came from. */
export function certificateOf({ traders, prices }: DescendingAuction): Certificate {
  const positions = traders.flatMap(({ position }) => position ?? []);
  return {
    gap: sum(positions.map((position) => regretOf(position, prices))),
    rounding: sum(positions.map(({ bundle, value }) => tieWidth(value) * (1 + bundle.length))),
  };
}
