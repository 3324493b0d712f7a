import type { Basis, Settings } from "#mechanism";

/** One mechanism on one market. Its own figures are null where it refused. */
export interface ExperimentRow {
  /** "random", a model, or a scenario's name. */
  readonly market: string;
  readonly bidders: number;
  readonly items: number;
  /** From 1. */
  readonly repeat: number;
  /** Of the market and of the auction. */
  readonly seed: number;
  readonly mechanism: string;
  readonly expectedWelfare: number | null;
  /** An upper bound, unless `bestExact`. */
  readonly bestWelfare: number;
  readonly bestExact: boolean;
  readonly share: number | null;
  readonly expectedRevenue: number | null;
  /** Null also where the mechanism has no bound that holds. */
  readonly maxGain: number | null;
  readonly basis: Basis | null;
  readonly certified: boolean;
  readonly queries: number | null;
  readonly rounds: number | null;
  readonly seconds: number | null;
  /** Why the mechanism gave no outcome. */
  readonly refusal: string | null;
  /** With `lies`: the best factor found for the bidder who pays most to scale its values by; 1 if the truth is best. */
  readonly lieFactor?: number | null;
  /** What that gains over the truth, on another seed. */
  readonly lieGain?: number | null;
}

/** A mean over the repeats, with its own 95% interval where there are two or more. */
export interface Estimate {
  readonly mean: number;
  readonly low?: number;
  readonly high?: number;
}

/** One mechanism over the repeats of one market. The estimates leave out refusals, and are absent if that is all. */
export interface ExperimentSummary extends Pick<ExperimentRow, "market" | "bidders" | "items" | "mechanism"> {
  readonly auctions: number;
  readonly certified: number;
  readonly refused: number;
  /** The first. */
  readonly refusal?: string;
  readonly share?: Estimate;
  readonly revenue?: Estimate;
  readonly queries?: Estimate;
  readonly lieGain?: Estimate;
}

export interface ExperimentResult {
  readonly version: 1;
  readonly seed: string;
  readonly repeats: number;
  readonly mechanisms: readonly Settings[];
  /** By market, then mechanism. */
  readonly summary: readonly ExperimentSummary[];
  /** By market, then repeat, then mechanism. */
  readonly rows: readonly ExperimentRow[];
}
