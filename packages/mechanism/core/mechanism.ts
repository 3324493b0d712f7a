import type { Bundle, Item } from "#bundles";
import type { Tuning } from "../local-search/tuning.js";
import type { MechanismEvent } from "./events.js";
import type { Evidence } from "./evidence.js";
import type { QueryBatcher } from "./query-batcher.js";
import type { AuctionFigures, BidderFigures, Unsold } from "./result.js";
import type { Settings } from "./settings.js";
import type { Task } from "./task.js";

/** All that a mechanism may know and do. */
export interface Auction {
  readonly items: readonly Item[];
  /** The bidders' names. Elsewhere a bidder is its position here. */
  readonly bidders: readonly string[];
  readonly settings: Settings;
  readonly tuning: Tuning;
  readonly seed: string;
  readonly batcher: QueryBatcher;
  readonly evidence: Evidence;
  emit(event: MechanismEvent): void;
}

export interface Award extends BidderFigures {
  readonly bundle: Bundle;
  /** One for each item. */
  readonly probabilities?: Float64Array;
}

export interface Decision extends Omit<AuctionFigures, "sampled"> {
  /** The mechanism reached the accuracy that it promises. */
  readonly converged: boolean;
  readonly awards: readonly Award[];
  /** If absent, every unit that no award holds counts as unwanted. */
  readonly unsold?: readonly Unsold[];
  readonly projects?: { readonly chosen: Bundle; readonly weights: Float64Array };
}

export interface Mechanism {
  /** What it promises about lying and about welfare, in a sentence. */
  readonly guarantee: string;
  /** Throws an `InputError` where the auction is beyond this mechanism. */
  decide(auction: Auction): Task<Decision>;
}
