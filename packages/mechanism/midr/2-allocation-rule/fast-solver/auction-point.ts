import { sum } from "#support";
import { type Certificate, NOBODY, Point } from "../../../local-search/point.js";
import { probabilityOf } from "../../1-range/range.js";
import type { AuctionLayout } from "./auction-layout.js";
import { gapAtPrices } from "./gap-at-prices.js";

/** A point of an auction's range, where bidders share each item's budget. */
export class AuctionPoint extends Point<AuctionLayout> {
  /** The point that this one was copied from. */
  readonly #origin?: AuctionPoint;
  /** By column: whether its x has been set since then, and whether its gap is out of date. */
  readonly #hasMoved: Uint8Array;
  readonly #isColumnStale: Uint8Array;

  private constructor(layout: AuctionLayout, absent: number, origin?: AuctionPoint) {
    super(layout, absent, origin);
    this.#origin = origin;
    this.#hasMoved = new Uint8Array(layout.columns.length + 1);
    this.#isColumnStale = origin ? origin.#isColumnStale.slice() : this.#hasMoved.slice();
  }

  /** Nothing is sold but the uncontested items. */
  static start(layout: AuctionLayout): AuctionPoint {
    const point = new AuctionPoint(layout, NOBODY);
    for (const entry of layout.certain) point.set(entry, Number.POSITIVE_INFINITY);
    point.assumeAdditive();
    return point;
  }

  get welfare(): number {
    return sum(this.values);
  }

  /** This point with a bidder's share taken off the market. */
  without(bidder: number): AuctionPoint {
    const { firstEntry, blockOf, columnOf } = this.layout;
    const point = new AuctionPoint(this.layout, bidder, this);
    for (let entry = firstEntry[bidder]; entry < firstEntry[bidder + 1]; entry++) {
      point.x[entry] = point.p[entry] = point.gradient[entry] = point.values[blockOf[entry]] = 0;
      point.#isColumnStale[columnOf[entry]] = 1;
      if (this.x[entry] > 0) point.#hasMoved[columnOf[entry]] = 1;
    }
    return point;
  }

  copy(): AuctionPoint {
    return new AuctionPoint(this.layout, this.absent, this);
  }

  set(entry: number, intensity: number): void {
    this.x[entry] = intensity;
    this.p[entry] = probabilityOf(intensity);
    this.decay[entry] = intensity < 1 ? 1 - this.p[entry] : Math.exp(-intensity);
    this.isStale[this.layout.blockOf[entry]] = 1;
    this.#hasMoved[this.layout.columnOf[entry]] = 1;
  }

  evaluate(): void {
    const { blocks, columns, columnOf } = this.layout;
    const [isStale, isColumnStale] = [this.isStale, this.#isColumnStale];
    for (let place = 0; place < blocks.length; place++) {
      if (!isStale[place]) continue;
      this.evaluateBlock(place);
      const { start, block } = blocks[place];
      for (let entry = start; entry < start + block.items.length; entry++) isColumnStale[columnOf[entry]] = 1;
    }
    for (let index = 0; index < columns.length; index++) if (isColumnStale[index]) this.measureColumn(index);
    isColumnStale.fill(0);
  }

  reach(marks = new Uint8Array(this.x.length)): Uint8Array<ArrayBuffer> {
    const { x, tops } = this;
    const { singletons, columnOf, tuning } = this.layout;
    const { reach } = tuning.sampling;
    const [first, end] = this.#absentEntries();
    for (let entry = 0; entry < x.length; entry++) {
      if (marks[entry] || columnOf[entry] === tops.length || (entry >= first && entry < end)) continue;
      if (x[entry] > 0 || singletons[entry] >= reach * tops[columnOf[entry]]) marks[entry] = 1;
    }
    return marks;
  }

  prices(): Float64Array {
    const prices = new Float64Array(this.x.length).fill(Number.POSITIVE_INFINITY);
    const [first, end] = this.#absentEntries();
    for (const [index, { entries }] of this.layout.columns.entries()) {
      const isUnrivalled = entries.length <= 2 && entries.filter((entry) => entry < first || entry >= end).length < 2;
      if (!isUnrivalled) for (const entry of entries) prices[entry] = this.tops[index];
    }
    return prices;
  }

  exactValueOf(bidder: number): number {
    return sum(this.layout.blocks.map((placed) => (placed.isIn(bidder) ? 0 : this.values[placed.place])));
  }

  exactGainSince(main: AuctionPoint): number {
    const { blocks } = this.layout;
    let gain = 0;
    for (let place = 0; place < blocks.length; place++) {
      const change = this.values[place] - main.values[place];
      if (change !== 0 && blocks[place].block.kind === "formula" && blocks[place].isIn(this.absent)) gain += change;
    }
    return gain;
  }

  override sharperGap(enough: number): Certificate | undefined {
    return this.#origin && gapAtPrices(this, this.#origin, this.#hasMoved, enough);
  }

  #absentEntries(): readonly [first: number, end: number] {
    const { firstEntry } = this.layout;
    return this.absent === NOBODY ? [0, 0] : [firstEntry[this.absent], firstEntry[this.absent + 1]];
  }
}
