import type { Auction } from "../../../core/mechanism.js";
import type { BidderModel, Block } from "../../../expectations/bidder-model.js";
import { budgetOf, type Column } from "../../1-range/range.js";

export interface PlacedBlock {
  readonly block: Block;
  readonly bidder: number;
  /** Among the layout's blocks. */
  readonly place: number;
  /** Its first entry. */
  readonly start: number;
}

/** Where things stand in x. An entry is a bidder and an item that it values; all other coordinates are 0. */
export class Layout {
  readonly models: readonly BidderModel[];
  readonly blocks: PlacedBlock[] = [];
  readonly sampled: PlacedBlock[] = [];
  /** The contested items that somebody values. */
  readonly columns: Column[] = [];
  /** The entries of uncontested items, whose probability is 1. */
  readonly certain: number[] = [];
  /** For each entry, its place in `blocks`. */
  readonly blockOf: Int32Array;
  /** A bidder's entries run from its place here up to the next bidder's. */
  readonly firstEntry: number[] = [];
  readonly itemOf: number[] = [];
  /** For each entry, what its item is worth alone to its bidder. */
  readonly singletons: Float64Array;
  readonly #itemCount: number;

  constructor({ items, settings }: Auction, models: readonly BidderModel[]) {
    this.models = models;
    this.#itemCount = items.length;
    const entriesOf = items.map((): number[] => []);
    const blockOf: number[] = [];
    for (const [bidder, model] of models.entries()) {
      this.firstEntry.push(blockOf.length);
      for (const block of model.blocks) {
        const place = this.blocks.length;
        this.blocks.push({ block, bidder, place, start: blockOf.length });
        if (block.kind === "sampled") this.sampled.push(this.blocks[place]);
        for (const item of block.items) {
          entriesOf[item].push(blockOf.length);
          this.itemOf.push(item);
          blockOf.push(place);
        }
      }
    }
    this.firstEntry.push(blockOf.length);
    this.blockOf = Int32Array.from(blockOf);
    this.singletons = Float64Array.from(
      blockOf,
      (place, entry) => models[this.blocks[place].bidder].profile.singletons[this.itemOf[entry]],
    );

    for (const [item, entries] of entriesOf.entries()) {
      const budget = budgetOf(items[item], models.length, settings.range);
      if (!Number.isFinite(budget)) this.certain.push(...entries);
      else if (entries.length > 0) this.columns.push({ budget, entries: Int32Array.from(entries) });
    }
  }

  /** A bidder's entries of `values`, spread over all items. */
  rowOf(bidder: number, values: Float64Array): Float64Array {
    const row = new Float64Array(this.#itemCount);
    for (let entry = this.firstEntry[bidder]; entry < this.firstEntry[bidder + 1]; entry++) {
      row[this.itemOf[entry]] = values[entry];
    }
    return row;
  }
}
