import type { BidderModel } from "../../expectations/bidder-model.js";
import { BestKFormula } from "../../expectations/formulas/best-k-formula.js";
import type { Formula } from "../../expectations/formulas/formula.js";
import { Prediction } from "../../expectations/formulas/prediction.js";
import type { Yardstick } from "../../expectations/samples/draws.js";

/** The lottery gives item j with chance `p[j]`, independently. */
export function yardstickOf(formulas: readonly Formula[], p: Float64Array): Yardstick {
  let mean = 0;
  for (const formula of formulas) {
    const chances = Float64Array.from(formula.items, (item) => p[item]);
    mean += formula.expect(chances, new Float64Array(chances.length), 0);
  }
  return { mean, values: (draws) => new Prediction(formulas, p.length).values(draws) };
}

/** A bidder's tables, and the best `count` items of each other block. In the class, 1 gives a floor and ∞ a ceiling. */
export function bestItems({ blocks, guesses, profile }: BidderModel, p: Float64Array, count: number): Yardstick {
  const formulas = blocks.map((block) =>
    block.kind === "formula" && !guesses.has(block) ? block : new BestKFormula(block.items, profile.singletons, count),
  );
  return yardstickOf(formulas, p);
}
