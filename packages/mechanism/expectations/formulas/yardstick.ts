import type { BidderModel } from "../bidder-model.js";
import type { AskedDraws } from "../samples/draws.js";
import { BestKFormula } from "./best-k-formula.js";
import type { Formula } from "./formula.js";
import { Prediction } from "./prediction.js";

/** A stand-in for a bidder's valuation, whose mean over its lottery is known exactly. */
export class Yardstick extends Prediction {
  readonly mean: number = 0;

  /** The lottery gives item j with chance `p[j]`, independently. */
  constructor(formulas: readonly Formula[], p: Float64Array) {
    super(formulas, p.length);
    for (const formula of formulas) {
      const chances = Float64Array.from(formula.items, (item) => p[item]);
      this.mean += formula.expect(chances, new Float64Array(chances.length), 0);
    }
  }

  /** No bundle is worth less to a bidder in the class: its tables, and the best item of each other block. */
  static floorOf({ blocks, guesses, profile }: BidderModel, p: Float64Array): Yardstick {
    const formulas = blocks.map((block) =>
      block.kind === "formula" && !guesses.has(block) ? block : BestKFormula.bestItem(block.items, profile.singletons),
    );
    return new Yardstick(formulas, p);
  }

  /** By how much each answer lies above it. */
  excessOf({ draws, values }: AskedDraws): Float64Array {
    return this.values(draws).map((own, draw) => values[draw] - own);
  }
}
