export { labelsOf, openStrategyFile, readStrategyFile } from "./open.js";
export { StrategyHost } from "./strategy-host.js";
