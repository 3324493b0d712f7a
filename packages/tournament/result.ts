import type { MechanismName, Settings } from "#mechanism/core/settings.js";

export type Verdict =
  /** The interval lies above zero. */
  | "pays"
  /** The interval holds zero. */
  | "ties"
  /** The interval lies below zero. */
  | "loses"
  /** Truthful bidding itself, against which the others are measured. */
  | "baseline"
  /** It forfeited a match, so it ranks below all who did not, whatever its interval. */
  | "forfeits";

/** Averages for one match, under the true valuations. */
export interface MarketFigures {
  readonly welfare: number;
  readonly revenue: number;
}

/** How one entrant did under one mechanism. Welfare and revenue are those of its matches. */
export interface Standing extends MarketFigures {
  readonly mechanism: MechanismName;
  readonly strategy: string;
  /** The mean gain in expected utility over truthful bidding in the same seat. */
  readonly gain: number;
  /** The intervals of all standings hold together with 95% confidence. */
  readonly low: number;
  readonly high: number;
  readonly verdict: Verdict;
  /** It "ties" only because its interval is too wide to tell: beyond the resolution, over 1% of a bidder's welfare. */
  readonly undecided: boolean;
  /** Several bidders play it together. Its gain and utility are their totals, so show it apart from the others. */
  readonly coalition: boolean;
  /** The mean expected utility. */
  readonly utility: number;
  /** The part of the interval's half-width that stands for the solver's tolerance and rounding. */
  readonly resolution: number;
  readonly matches: number;
  readonly forfeits: number;
}

/** Welfare and revenue are those of the matches in which everybody is truthful. */
export interface MechanismSummary extends MarketFigures {
  readonly mechanism: MechanismName;
  readonly settings: Settings;
  /** The same, averaged over the entrants' matches. */
  readonly withEntrants: MarketFigures;
  /** Every match among truthful bidders was certified. If not, the mechanism's promises do not cover this market. */
  readonly certified: boolean;
}

export interface EntrantSummary {
  readonly name: string;
  readonly description: string;
  readonly kind: "built-in" | "object" | "module" | "command" | "network";
}

/** The matches that an entrant forfeited in one way, as the one being scored or as a rival. */
export interface ForfeitSummary {
  readonly mechanism: MechanismName;
  readonly strategy: string;
  readonly cause: "error" | "timeout" | "absent";
  /** What happened the first time. It may hold the entrant's own text. */
  readonly reason: string;
  readonly matches: number;
}

export interface TournamentResult {
  readonly version: 1;
  readonly seed: string;
  readonly market: { readonly bidders: number; readonly items: number; readonly generated: boolean };
  /** Who sits in the other seats. */
  readonly rivals: "truthful" | "entrants";
  /** Independent samples: each has its own seeds and, where markets are generated, its own market. */
  readonly repeats: number;
  /** Matches in a row in one seat, over which a strategy can learn. */
  readonly rounds: number;
  /** How many bidders make up a coalition. */
  readonly ringSize: number;
  /** All matches, the truthful ones included. */
  readonly matches: number;
  /** How many intervals the 95% is shared among. */
  readonly comparisons: number;
  readonly entrants: readonly EntrantSummary[];
  readonly mechanisms: readonly MechanismSummary[];
  /** By mechanism; then lone strategies, best first; then those that forfeited; then coalitions. */
  readonly standings: readonly Standing[];
  readonly forfeits: readonly ForfeitSummary[];
}
