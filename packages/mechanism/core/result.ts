import type { Settings } from "./settings.js";

/** What a mechanism knows about a bidder beyond its bundle. Each mechanism gives the fields that apply to it. */
export interface BidderFigures {
  /** V: the reported value of one unit of every item. */
  readonly grandBundleValue?: number;
  /** O: the expected reported value of the bidder's bundle, before the wrapper. */
  readonly expectedValue?: number;
  /** W: the welfare that the others reach without this bidder. */
  readonly welfareWithout?: number;
  /** π, the VCG price: what this bidder's presence costs the others. Under core prices the payment may be higher. */
  readonly price?: number;
  readonly relevant?: boolean;
  readonly active?: boolean;
  /** Under the proportional charge, the share of its reported value that an active bidder pays in the lottery. */
  readonly chargeShare?: number;
  /** The most that any lie could have added to this bidder's expected utility. */
  readonly maxGain?: number;
  /** The reported value of the bundle that it got. */
  readonly value: number;
  readonly payment: number;
  /** The payment averaged over the final draw. */
  readonly expectedPayment: number;
}

export interface BidderResult extends BidderFigures {
  readonly name: string;
  /** The chance of each item before the wrapper, with zeros left out. */
  readonly probabilities?: Readonly<Record<string, number>>;
  readonly bundle: readonly string[];
  /** The values that it answered in the run that decided the auction. Absent only from the records of release 0.1. */
  readonly queries?: number;
}

/** The wrapper's draw. `chance` is that of the branch drawn: q, or 1/N² for each bidder's grand bundle. */
export type Branch =
  | { readonly kind: "vcg"; readonly chance: number }
  | { readonly kind: "grand-bundle"; readonly chance: number; readonly bidder: string; readonly awarded: boolean };

export type UnsoldReason =
  /** No further bidder had a use for it. */
  | "unwanted"
  /** The draw left it out, as it sometimes must for lying not to pay. */
  | "lottery"
  /** It was drawn for a bidder that the wrapper keeps out. */
  | "inactive-winner"
  /** The grand-bundle branch sells one unit of each item at most. */
  | "grand-bundle"
  /** It was drawn for a bidder to whom it adds nothing. */
  | "surplus"
  /** It is in no winning bundle, among those that `mlca` asked about. */
  | "unasked"
  /** A search that was cut short found no use for it, or none that its winner could pay for. */
  | "cut-short";

export interface Unsold {
  readonly item: string;
  readonly units: number;
  readonly reason: UnsoldReason;
}

/** Answers that no valuation of the assumed class would give. */
export interface Violation {
  readonly bidder: string;
  readonly kind:
    | "empty-bundle"
    | "negative-marginal"
    | "marginal-above-singleton"
    | "rising-marginal"
    | "two-values"
    | "not-concave"
    | "not-substitutes";
  /** A sentence that names the bundles and their values. */
  readonly message: string;
  readonly bundles: readonly (readonly string[])[];
}

/** What `gap` and `maxGain` rest on. */
export type Basis =
  /** Full tables of values, which were tested for what the mechanism assumes. */
  | "exact"
  /** Answers and diminishing returns, which held for every answer but were not tested on every bundle. No formula. */
  | "deduced"
  /** Also a formula or a property that held for every answer, but was not tested on every bundle. */
  | "guessed"
  /** Also samples, so that they are estimates. */
  | "sampled";

/** How a run of the solver ended. */
export type Verdict =
  | "met-tolerance"
  /** It used up its budget with a gap within ε of its welfare, which is still certified. */
  | "close"
  /** It used up its budget with a larger gap. */
  | "short";

/** A sampled gap is the sum of these. */
export interface GapParts {
  /** What a copy of the point gained by climbing on fresh samples, raised where few blocks are sampled. */
  readonly climbed: number;
  /** The paper's linear program where that copy stopped. */
  readonly left: number;
  /** For luck in the noisiest block. */
  readonly noise: number;
  /** What bundles too rare for the samples could hide. */
  readonly unseen: number;
}

/** What a mechanism knows about the auction as a whole. */
export interface AuctionFigures {
  /** Absent where the mechanism states no bound, and in the results of engine 1. */
  readonly basis?: Basis;
  /** The estimate of F(x): expected welfare before the wrapper. */
  readonly rangeValue?: number;
  /** How far the best of the range can lie above F(x), or the best allocation above this one. It is absolute. */
  readonly gap?: number;
  /** Where the main run was sampled. */
  readonly gapParts?: GapParts;
  /** Of the solver's n + 1 runs, the one that ended worst. */
  readonly verdict?: Verdict;
  /** Where formulas were guessed, the draws of each run's lottery on which each was tested at least. */
  readonly guessDraws?: number;
  /** Whether `basis` is `sampled`, for the mechanisms that have a gap. */
  readonly sampled?: boolean;
  /** Reported welfare averaged over the final draw, after the wrapper. */
  readonly expectedWelfare: number;
  readonly branch?: Branch;
  /** The most values that could be asked of one bidder, where there is such a budget. */
  readonly queryBudget?: number;
  /** A mechanism of one's own called `random`. It states no chances, so the expected figures are of this draw alone. */
  readonly oneDraw?: true;
}

export interface Cost {
  /** Values answered. */
  readonly queries: number;
  /** Sequential round trips. */
  readonly rounds: number;
}

/** All that follows from the settings, the seed and the answers. */
export interface MechanismResult extends AuctionFigures {
  readonly version: 1;
  readonly settings: Settings;
  /** The tolerance was met and nobody's answers broke the model. */
  readonly certified: boolean;
  /** The reported welfare of the allocation drawn. */
  readonly welfare: number;
  readonly revenue: number;
  readonly bidders: readonly BidderResult[];
  readonly unsold: readonly Unsold[];
  readonly violations: readonly Violation[];
  /** Bidders for whom another outcome would have been as good in all. Absent where none was found; some are missed. */
  readonly tied?: readonly string[];
  /** `public-projects` only: the projects drawn. */
  readonly chosen?: readonly string[];
  /** `public-projects` only: x. Each of the k draws takes a project with probability x/k. Zeros are left out. */
  readonly projectWeights?: Readonly<Record<string, number>>;
  readonly cost: Cost;
}
