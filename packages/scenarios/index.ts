export { formatScenario } from "./format-scenario.js";
export {
  type GeneratorOptions,
  generateScenario,
  type MarketRecipe,
  type ModelOptions,
  parseKindList,
} from "./generator/generate-scenario.js";
export type { ImportOptions } from "./import-options.js";
export { type MarketSource, marketSeedOf, scenarioFrom, sizeOf } from "./market-source.js";
export { readDataFile, readValuation } from "./read-data-file.js";
export { readScenario } from "./read-scenario.js";
export type { Scenario, ScenarioBidder } from "./scenario.js";
export { parseScenario } from "./scenario-schema.js";
export { type FunctionBidder, isDescribed, oraclesOf, type StudyScenario, valuationsOf } from "./valuations-of.js";
