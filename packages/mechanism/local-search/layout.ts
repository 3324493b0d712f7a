import type { BidderModel, Block } from "../expectations/bidder-model.js";
import type { Lottery } from "../expectations/samples/lottery.js";
import type { Respondent } from "../expectations/samples/panel.js";
import type { Column } from "./column.js";

/** A term of the welfare. */
export interface Term {
  readonly block: Block;
  readonly respondent: Respondent;
  /** Whether it counts in the run that leaves this bidder out. */
  isIn(absent: number): boolean;
}

export interface PlacedBlock extends Term {
  /** Among the layout's blocks. */
  readonly place: number;
  /** Its first entry. */
  readonly start: number;
}

/** Where things stand in x. An entry is a block and one of its items. */
export abstract class Layout {
  /** The range. */
  abstract readonly columns: readonly Column[];
  /** The ascent's, where 1 would be right for items that do not stand in for each other. */
  abstract readonly firstStep: number;
  readonly models: readonly BidderModel[];
  readonly lottery: Lottery;
  readonly blocks: PlacedBlock[] = [];
  readonly sampled: readonly PlacedBlock[];
  /** For each entry, its place in `blocks`. */
  readonly blockOf: Int32Array;
  readonly itemOf: Int32Array;
  /** For each entry, what its item is worth alone in its block. */
  readonly singletons: Float64Array;

  /** The entries begin at `first`. What lies before them is the subclass's own. */
  protected constructor(models: readonly BidderModel[], lottery: Lottery, terms: readonly Term[], first = 0) {
    this.models = models;
    this.lottery = lottery;
    let size = first;
    for (const [place, { block, respondent, isIn }] of terms.entries()) {
      this.blocks.push({ block, respondent, isIn, place, start: size });
      size += block.items.length;
    }
    this.sampled = this.blocks.filter(({ block }) => block.kind === "sampled");
    this.blockOf = new Int32Array(size);
    this.itemOf = new Int32Array(size);
    this.singletons = new Float64Array(size);
    for (const { block, respondent, place, start } of this.blocks) {
      for (const [at, item] of block.items.entries()) {
        this.blockOf[start + at] = place;
        this.itemOf[start + at] = item;
        this.singletons[start + at] = respondent.singletons[item];
      }
    }
  }
}
