/// <reference types="node" preserve="true" />
// Everything here is promised to users for good. docs/library.md describes it.
export {
  type AuctionEvent,
  type AuctionRecord,
  type AuctionResult,
  type HostedAuction,
  type HostOptions,
  hostAuction,
  readRecord,
  type Verdict,
  verifyRecord,
} from "#auctioneer";
export { type JoinOptions, joinAuction, type StrategyJoinOptions } from "#bidder";
export { type Outcome, ProtocolError } from "#bidder/core";
export type { Seat, Strategy } from "#bidder/strategies";
export { answerQuery, type Bundle, type Item, localOracle, type Oracle, type Query, type SetFunction } from "#bundles";
export type { ValueFunction } from "#bundles/function-oracle.js";
export type { Basis, BidderResult, MechanismContext, OwnMechanism, Sale, Settings } from "#mechanism";
export {
  type GeneratorOptions,
  generateScenario,
  type ImportOptions,
  type ModelOptions,
  readScenario,
  type Scenario,
} from "#scenarios";
export type { AuditResult } from "#studies/audit/result.js";
export type { CompareOptions, Comparison } from "#studies/compare/compare.js";
export type { ExperimentResult, ExperimentRow } from "#studies/experiment/result.js";
export type { ExperimentOptions } from "#studies/experiment/run-experiment.js";
export { InputError } from "#support";
export type { TournamentResult } from "#tournament/result.js";
export { compileValuation, type ValuationSpec } from "#valuations";
export { parseValuation } from "#valuations/schema";
export { type RunOptions, runAuction } from "./apps/library/run-auction.js";
export {
  type AuditOptions,
  audit,
  compare,
  runExperiment,
  runTournament,
  type TournamentOptions,
} from "./apps/library/studies.js";
