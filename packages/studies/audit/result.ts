import type { Settings } from "#mechanism/core/settings.js";

export type LieFamily =
  | "scaling"
  | "hiding"
  | "inflating"
  | "other-matroid"
  | "grand-bundle"
  | "changing"
  | "extreme"
  | "rare-bundle"
  | "random-in-class"
  | "random-outside-class"
  | "look-alike";

export interface LieFound {
  readonly family: LieFamily;
  /** What the bidder does, such as "reports 0.9 × every value". */
  readonly description: string;
  /** Its gain in expected utility over the truth. */
  readonly gain: number;
}

export interface RefusedLie {
  readonly description: string;
  readonly reason: string;
}

export interface BidderAudit {
  readonly name: string;
  /** Its expected utility when it tells the truth. */
  readonly utility: number;
  /** The mechanism's own bound on what a lie can gain, where it states one. */
  readonly maxGain?: number;
  /** The best lie's gain on seeds that had no part in choosing it. */
  readonly gain: number;
  /** The intervals of all audited bidders hold together with 95% confidence. */
  readonly low: number;
  readonly high: number;
  /** The gain was computed without sampling, and was the same on every seed. */
  readonly exact: boolean;
  /** The whole interval lies above `maxGain`, or above zero where there is none, by more than rounding. */
  readonly profitable: boolean;
  readonly liesTried: number;
  /** The best lie of each family as the search measured it. The first is the best of all. */
  readonly lies: readonly LieFound[];
  /** The lies on which the mechanism gave no outcome, if there were any. */
  readonly refused?: readonly RefusedLie[];
}

export interface AuditResult {
  readonly version: 1;
  readonly settings: Settings;
  readonly seed: string;
  /** Fresh seeds on which each best lie was measured again. */
  readonly repeats: number;
  /** Every run among truthful bidders was certified. If not, the mechanism's promises do not cover this market. */
  readonly certified: boolean;
  /** Some bidder has a profitable lie. */
  readonly profitable: boolean;
  readonly bidders: readonly BidderAudit[];
  /** A mechanism of one's own gave two outcomes for one seed, so a lie and the truth did not share their luck. */
  readonly unrepeatable?: true;
}
