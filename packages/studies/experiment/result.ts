import type { Settings } from "#mechanism";
import type { ExperimentRow } from "./rows.js";

export type { ExperimentRow };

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
