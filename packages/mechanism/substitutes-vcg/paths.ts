import type { DescendingAuction, Trader } from "./descending-auction.js";
import { type Offers, type Position, tieWidth } from "./position.js";

/** A trade that leaves a bidder as well off at today's prices. */
interface Trade {
  readonly trader: Trader;
  readonly taken: number;
  readonly given?: number;
}

/** The items among `offers` that are worth their price to a bidder who is refunded `refund`. */
export function affordable({ value }: Position, { items, gains }: Offers, prices: Float64Array, refund = 0): number[] {
  const found: number[] = [];
  for (let offer = 0; offer < items.length; offer++) {
    const price = prices[items[offer]];
    if (price > 0 && refund + gains[offer] >= price - tieWidth(value + price)) found.push(items[offer]);
  }
  return found;
}

function tradesByItem({ traders, prices }: DescendingAuction): Trade[][] {
  const trades = Array.from(prices, (): Trade[] => []);
  for (const trader of traders) {
    const { position } = trader;
    if (!position) continue;
    for (const taken of affordable(position, position.additions, prices)) trades[taken].push({ trader, taken });
    for (const [place, given] of position.bundle.entries()) {
      for (const taken of affordable(position, position.swaps[place], prices, prices[given])) {
        trades[taken].push({ trader, taken, given });
      }
    }
  }
  return trades;
}

/**
 * A chain of trades that places a unit of `start` and frees nothing of value. It has the fewest trades of any, so a
 * bidder who is on it twice can make both. Items that lead nowhere are added to `deadEnds`.
 */
function shortestPath(start: number, trades: Trade[][], prices: Float64Array, deadEnds: Set<number>): Trade[] {
  const reachedBy = new Map<number, Trade | undefined>([[start, undefined]]);
  for (const item of reachedBy.keys()) {
    for (const trade of trades[item]) {
      const { trader, given } = trade;
      if (!trader.position) continue;
      if (given === undefined || prices[given] === 0) {
        const path = [trade];
        for (let step = reachedBy.get(item); step; step = reachedBy.get(step.taken)) path.push(step);
        return path;
      }
      if (!reachedBy.has(given) && !deadEnds.has(given)) reachedBy.set(given, trade);
    }
  }
  for (const item of reachedBy.keys()) deadEnds.add(item);
  return [];
}

/** Places spare units along augmenting paths that share no bidder, dearest first. Returns whether it placed any. */
export function placeUnits(descent: DescendingAuction): boolean {
  const { prices } = descent;
  const trades = tradesByItem(descent);
  const deadEnds = new Set<number>();
  const onOffer = [...prices.keys()].filter((item) => descent.isOnOffer(item)).sort((a, b) => prices[b] - prices[a]);
  let hasPlaced = false;
  for (const item of onOffer) {
    while (descent.isOnOffer(item) && !deadEnds.has(item)) {
      const path = shortestPath(item, trades, prices, deadEnds);
      if (path.length === 0) break;
      for (const { trader, taken, given } of path) {
        descent.toggle(trader, taken);
        if (given !== undefined) descent.toggle(trader, given);
      }
      hasPlaced = true;
    }
  }
  return hasPlaced;
}
