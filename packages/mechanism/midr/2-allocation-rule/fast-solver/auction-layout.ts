import type { Auction } from "../../../core/mechanism.js";
import type { BidderModel } from "../../../expectations/bidder-model.js";
import type { Column } from "../../../local-search/column.js";
import { Layout, type WelfareTerm } from "../../../local-search/layout.js";
import { INDEPENDENT_LOTTERY } from "../../1-range/independent-lottery.js";
import { budgetOf } from "../../1-range/range.js";

function termsOf({ blocks, profile }: BidderModel): WelfareTerm[] {
  const isIn = (absent: number): boolean => absent !== profile.bidder;
  return blocks.map((block) => ({ block, respondent: profile, isIn }));
}

/** Each entry is a coordinate of its own: a bidder and an item that it values. All other coordinates are 0. */
export class AuctionLayout extends Layout {
  /** The contested items that somebody values. */
  readonly columns: Column[] = [];
  readonly priceError = this.tuning.tolerance.priceError.bidder;
  /** The entries of uncontested items, whose probability is 1. */
  readonly certain: number[] = [];
  /** A bidder's entries run from its place here up to the next bidder's. */
  readonly firstEntry = [0];
  /** For each entry, its place in `columns`, or their number if it is uncontested. */
  readonly columnOf: Int32Array;
  readonly #itemCount: number;

  constructor({ items, settings, tuning }: Auction, models: readonly BidderModel[]) {
    super(tuning, models, INDEPENDENT_LOTTERY, models.flatMap(termsOf));
    this.#itemCount = items.length;
    for (const [bidder, { profile }] of models.entries())
      this.firstEntry.push(this.firstEntry[bidder] + profile.support.length);

    const entriesOf = items.map((): number[] => []);
    for (const [entry, item] of this.itemOf.entries()) entriesOf[item].push(entry);
    for (const [item, entries] of entriesOf.entries()) {
      const budget = budgetOf(items[item], models.length, settings.range);
      if (!Number.isFinite(budget)) this.certain.push(...entries);
      else if (entries.length > 0)
        this.columns.push({ budget, cap: Number.POSITIVE_INFINITY, entries: Int32Array.from(entries) });
    }
    this.columnOf = new Int32Array(this.itemOf.length).fill(this.columns.length);
    for (const [index, { entries }] of this.columns.entries())
      for (const entry of entries) this.columnOf[entry] = index;
  }

  /** Each bidder's entries of `values`, spread over all items. */
  rowsOf(values: Float64Array): Float64Array[] {
    return this.models.map((_, bidder) => {
      const row = new Float64Array(this.#itemCount);
      for (let entry = this.firstEntry[bidder]; entry < this.firstEntry[bidder + 1]; entry++) {
        row[this.itemOf[entry]] = values[entry];
      }
      return row;
    });
  }
}
