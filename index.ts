/// <reference types="node" preserve="true" />
// Everything here is promised to users for good. docs/library.md describes it.
export {
  type AuctionEvent,
  type AuctionRecord,
  type AuctionResult,
  type HostedAuction,
  type HostOptions,
  hostAuction,
  type RunOptions,
  readRecord,
  runAuction,
  type Verdict,
  verifyRecord,
} from "#auctioneer";
export { type JoinOptions, joinAuction, type StrategyJoinOptions } from "#bidder";
export { type Outcome, ProtocolError } from "#bidder/core";
export type { Seat, Strategy } from "#bidder/strategies";
export { answerQuery, type Bundle, type Item, localOracle, type Oracle, type Query, type SetFunction } from "#bundles";
export type { ValueFunction } from "#bundles/function-oracle.js";
export type { Basis, BidderResult, Settings } from "#mechanism";
export { type GeneratorOptions, generateScenario, type ImportOptions, readScenario, type Scenario } from "#scenarios";
export { InputError } from "#support";
export { compileValuation, type ValuationSpec } from "#valuations";
export { parseValuation } from "#valuations/schema";
