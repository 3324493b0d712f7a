import type { BidderModel, Block } from "../expectations/bidder-model.js";
import type { Lottery } from "../expectations/samples/lottery.js";
import type { Respondent } from "../expectations/samples/panel.js";
import type { Column } from "./column.js";
import type { Tuning } from "./tuning.js";

export interface WelfareTerm {
  readonly block: Block;
  readonly respondent: Respondent;
  /** Whether it counts in the run that leaves this bidder out. */
  isIn(absent: number): boolean;
}

export interface PlacedBlock extends WelfareTerm {
  /** Among the layout's blocks. */
  readonly place: number;
  /** Its first entry. */
  readonly start: number;
}

/** Where things stand in x. An entry is a block and one of its items. */
export abstract class Layout {
  /** The range. */
  abstract readonly columns: readonly Column[];
  /** The standard error that a price may have, as a share of its run's tolerance. */
  abstract readonly priceError: number;
  readonly tuning: Tuning;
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
  protected constructor(
    tuning: Tuning,
    models: readonly BidderModel[],
    lottery: Lottery,
    terms: readonly WelfareTerm[],
    first = 0,
  ) {
    [this.tuning, this.models, this.lottery] = [tuning, models, lottery];
    let size = first;
    for (const [place, { block, respondent, isIn }] of terms.entries()) {
      this.blocks.push({ block, respondent, isIn, place, start: size });
      size += block.items.length;
    }
    this.sampled = this.blocks.filter(({ block }) => block.kind === "sampled");
    [this.blockOf, this.itemOf, this.singletons] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
    for (const { block, respondent, place, start } of this.blocks) {
      for (const [at, item] of block.items.entries()) {
        this.blockOf[start + at] = place;
        this.itemOf[start + at] = item;
        this.singletons[start + at] = respondent.singletons[item];
      }
    }
  }
}
