import type { PlacedBlock } from "../../../local-search/layout.js";
import type { Certificate, Point } from "../../../local-search/point.js";
import type { AuctionLayout } from "./auction-layout.js";

type MarketPoint = Point<AuctionLayout>;

/**
 * An item that has moved costs the mean of its holders' gradients. Any other costs what it did `before`, as far as its
 * holders' gradients still span that. No price undercuts the reach within which guessed marginals are tested.
 */
function priceOf({ layout, x, gradient, tops }: MarketPoint, index: number, before: number, hasMoved: boolean): number {
  const { entries } = layout.columns[index];
  let [holders, total, lowest] = [0, 0, tops[index]];
  for (let k = 0; k < entries.length; k++) {
    if (x[entries[k]] === 0) continue;
    holders++;
    total += gradient[entries[k]];
    lowest = Math.min(lowest, gradient[entries[k]]);
  }
  if (hasMoved) return Math.max(total / (holders || 1), layout.tuning.sampling.reach * tops[index]);
  return Math.min(tops[index], Math.max(lowest, before));
}

/** Posts a price on every item, and bounds what each block could gain by buying any amounts at those prices. */
class PostedPrices {
  /** The blocks that the move may have given something to regret. */
  readonly affected: PlacedBlock[] = [];
  /** A bound on the regret of all others, plus what the unspent budget would fetch. */
  readonly rest: number = 0;
  /** By column. An uncontested item's is 0, as its gradient is. */
  readonly #prices: Float64Array;

  /** Most items keep their price at `origin`, so that the blocks far from the move need no look. */
  constructor(point: MarketPoint, origin: MarketPoint, hasMoved: Uint8Array) {
    const { layout, x, gradient, tops, absent } = point;
    const { columns, blocks, blockOf } = layout;
    const isAffected = new Uint8Array(blocks.length);
    this.#prices = new Float64Array(columns.length + 1);
    for (let index = 0; index < columns.length; index++) {
      const before = origin.tops[index];
      const price =
        hasMoved[index] || tops[index] !== before ? priceOf(point, index, before, hasMoved[index] === 1) : before;
      this.#prices[index] = price;
      if (!hasMoved[index] && price === before) {
        this.rest += origin.gaps[index];
        continue;
      }
      const { entries, budget } = columns[index];
      this.rest += price * entries.reduce((unspent, entry) => unspent - x[entry], budget);
      for (const entry of entries) {
        const place = blockOf[entry];
        if (isAffected[place] || !(x[entry] > 0 || origin.x[entry] > 0 || gradient[entry] > price)) continue;
        isAffected[place] = 1;
        if (blocks[place].isIn(absent)) this.affected.push(blocks[place]);
      }
    }
  }

  /**
   * By concavity, the most that a block could gain over what it holds. It would buy no more of an item than the budget,
   * nor so much that even e^(−x) times the singleton is below the price.
   */
  regret({ x, gradient, layout }: MarketPoint, { start, block }: PlacedBlock): number {
    const { columns, columnOf, singletons } = layout;
    let regret = 0;
    for (let entry = start; entry < start + block.items.length; entry++) {
      const price = this.#prices[columnOf[entry]];
      const margin = gradient[entry] - price;
      if (margin < 0) regret -= margin * x[entry];
      if (margin <= 0) continue;
      const most = Math.min(columns[columnOf[entry]].budget, Math.log(singletons[entry] / price));
      regret += margin * Math.max(0, most - x[entry]);
    }
    return regret;
  }

  /** Lets a block of `buyer` trade until its regret is small. Returns what it gained on the way. */
  trade(buyer: MarketPoint, placed: PlacedBlock, small: number): number {
    const { x, gradient, values } = buyer;
    const { start, place, block } = placed;
    const size = block.items.length;
    const { ascent, postedPrices } = buyer.layout.tuning;
    const prices = block.items.map((_, at) => this.#prices[buyer.layout.columnOf[start + at]]);
    const pulls = new Array<number>(size).fill(0);
    const shifts = pulls.slice();
    const before = values[place];
    let paid = 0;
    for (let steps = 0; steps < postedPrices.mostSteps; steps++) {
      // Barzilai and Borwein's step, along the logarithm of the gradient.
      let [bend, change] = [0, 0];
      for (let at = 0, entry = start; at < size; at++, entry++) {
        const isFree = prices[at] > 0 && (x[entry] > 0 || gradient[entry] > prices[at]);
        const pull = isFree ? Math.max(-ascent.steepestFall, Math.log(gradient[entry] / prices[at])) : 0;
        const fall = isFree ? pulls[at] - pull : 0;
        bend += shifts[at] * fall;
        change += fall * fall;
        pulls[at] = pull;
      }
      const step = bend > 0 ? Math.min(postedPrices.longestStep, bend / change) : ascent.stepShare;
      for (let at = 0, entry = start; at < size; at++, entry++) {
        shifts[at] = Math.max(-x[entry], step * pulls[at]);
        if (shifts[at] === 0) continue;
        paid += prices[at] * shifts[at];
        buyer.set(entry, x[entry] + shifts[at]);
      }
      buyer.evaluateBlock(place);
      if (this.regret(buyer, placed) <= small) break;
    }
    return values[place] - before - paid;
  }
}

/**
 * Weak duality: at any prices, the optimum lies above a point by no more than its blocks could gain by trading freely.
 * The linear program charges an imbalance at first order, and this at second, so a small one far from the move is free.
 * The trades need not fit the budgets. Undefined once the bound has passed `enough`.
 */
export function gapAtPrices(
  point: MarketPoint,
  origin: MarketPoint,
  hasMoved: Uint8Array,
  enough: number,
): Certificate | undefined {
  const prices = new PostedPrices(point, origin, hasMoved);
  const small = (point.layout.tuning.postedPrices.regretShare * enough) / prices.affected.length;
  const witness = point.copy();
  let gap = prices.rest;
  for (const placed of prices.affected) {
    const regret = prices.regret(point, placed);
    if (regret <= small) {
      gap += regret;
      continue;
    }
    const gain = prices.trade(witness, placed, small);
    gap += Math.min(regret, gain + prices.regret(witness, placed));
    if (gap > enough) return undefined;
  }
  return { gap: Math.max(0, gap), witness };
}
