export type { PastMatch as Outcome } from "#protocol";
export { applyStrategy, builtInStrategy, checkStrategyName, STRATEGY_NAMES } from "./built-in.js";
export * as misreports from "./misreports.js";
export { applyOwnStrategy, type Deal, isStrategyFile, type Seat, type Strategy, truthOf } from "./strategy.js";
