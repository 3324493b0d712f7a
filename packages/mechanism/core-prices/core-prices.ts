import { type Cover, leastCover, loadHighs } from "#linear-programs";
import { indices, sum } from "#support";
import { ROUND_OFF } from "../branch-and-price/market.js";
import { ROUNDING } from "../core/evidence.js";
import type { Auction, Decision } from "../core/mechanism.js";
import type { Task } from "../core/task.js";

/** After so many groups have blocked, the prices stand as they are, and are not certified. */
const MOST_GROUPS = 500;

interface Bid {
  readonly value: number;
}

export interface Bidding<Entry extends Bid> {
  /** Each bidder's bids, of which it may win one. */
  readonly menus: readonly (readonly Entry[])[];
  readonly won: readonly Bid[];
  /** What each bidder gets in the best allocation on other menus; undefined where that was not found. */
  bestValues(menus: readonly (readonly Entry[])[]): Task<readonly number[] | undefined>;
}

/** The bids that leave a bidder better off than it is, each lowered to the most that it could then pay. */
function lowered<Entry extends Bid>(menu: readonly Entry[], won: Bid, payment: number): Entry[] {
  const offerOf = ({ value }: Bid) => value - won.value + payment;
  return menu.filter((bid) => offerOf(bid) > 0).map((bid) => ({ ...bid, value: offerOf(bid) }));
}

/**
 * Raises VCG payments until no group of bidders can offer the seller more: by the least in all, and then as evenly as
 * can be (Day and Raghavan; Day and Cramton). Each group that blocks adds a condition on the winners outside it.
 */
export function* atCorePrices<Entry extends Bid>(
  { batcher }: Auction,
  vcg: Decision,
  { menus, won, bestValues }: Bidding<Entry>,
): Task<Decision> {
  const prices = vcg.awards.map(({ payment }) => payment);
  const winners = indices(won.length).filter((bidder) => won[bidder].value > prices[bidder]);
  const limits = winners.map((bidder) => won[bidder].value - prices[bidder]);
  const payments = [...prices];
  const decided = (isExact: boolean): Decision => ({
    ...vcg,
    converged: vcg.converged && isExact,
    awards: vcg.awards.map((award, at) => ({ ...award, payment: payments[at], expectedPayment: payments[at] })),
  });

  let isNearest = true;
  for (const covers: Cover[] = []; covers.length < MOST_GROUPS; ) {
    const offers = yield* bestValues(menus.map((menu, bidder) => lowered(menu, won[bidder], payments[bidder])));
    if (!offers) break;
    const shortfall = sum(offers.map((offer, bidder) => offer - payments[bidder]));
    const columns = indices(winners.length).filter((column) => offers[winners[column]] === 0);
    // A group that blocks again by a hair has found only the solver's error.
    const isKnown = covers.some((cover) => cover.columns.join() === columns.join());
    if (shortfall <= (isKnown ? ROUNDING : ROUND_OFF) * sum(offers)) return decided(isNearest);

    const raised = sum(columns.map((column) => payments[winners[column]] - prices[winners[column]]));
    covers.push({ columns, need: raised + shortfall });
    const raises = leastCover(yield* batcher.waitFor(loadHighs()), limits, covers);
    if (!raises) break;
    isNearest = raises.isEven;
    for (const [column, bidder] of winners.entries()) {
      payments[bidder] = Math.min(won[bidder].value, prices[bidder] + raises.amounts[column]);
    }
  }
  return decided(false);
}
