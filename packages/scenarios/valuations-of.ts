import { type Item, localOracle, type Oracle, type SetFunction } from "#bundles";
import { functionOracle, setFunctionOf, type ValueFunction } from "#bundles/function-oracle.js";
import { compileValuation } from "#valuations";
import type { Scenario, ScenarioBidder } from "./scenario.js";

export interface FunctionBidder {
  readonly name: string;
  readonly value: ValueFunction;
  /** The function's text, by which the record of an experiment knows it. */
  readonly source?: string;
  readonly valuation?: undefined;
  readonly strategy?: undefined;
}

/** A scenario in which a caller of the library may have given valuations as functions. */
export interface StudyScenario {
  readonly items: readonly Item[];
  readonly bidders: readonly (ScenarioBidder | FunctionBidder)[];
}

/** No valuation is a function. */
export function isDescribed(scenario: StudyScenario): scenario is Scenario {
  return scenario.bidders.every(({ valuation }) => valuation);
}

export function valuationsOf({ items, bidders }: StudyScenario): SetFunction[] {
  const names = items.map(({ name }) => name);
  return bidders.map((bidder) =>
    bidder.valuation ? compileValuation(bidder.valuation, names) : setFunctionOf(bidder.name, bidder.value, items),
  );
}

/** Truthful bidders. */
export function oraclesOf(scenario: StudyScenario): Oracle[] {
  const valuations = valuationsOf(scenario);
  return scenario.bidders.map((bidder, seat) =>
    bidder.valuation
      ? localOracle(bidder.name, valuations[seat])
      : functionOracle(bidder.name, bidder.value, scenario.items),
  );
}
