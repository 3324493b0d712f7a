import type { Query } from "#bundles";
import type { BidderModel } from "../bidder-model.js";
import type { AskedDraws } from "../samples/draws.js";
import { BestKFormula } from "./best-k-formula.js";
import type { Formula } from "./formula.js";
import { Prediction } from "./prediction.js";

/** A stand-in for a bidder's valuation, whose mean over its lottery is known exactly. */
export interface Yardstick {
  readonly mean: number;
  values(draws: Query): Float64Array;
}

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

/** By how much each answer lies above the yardstick. */
export function excessOver(yardstick: Yardstick, { draws, values }: AskedDraws): Float64Array {
  return yardstick.values(draws).map((own, draw) => values[draw] - own);
}
