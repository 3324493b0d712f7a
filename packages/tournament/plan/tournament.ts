import type { Settings } from "#mechanism";
import type { MechanismSource } from "#mechanism-files";
import { type MarketSource, type Scenario, scenarioFrom } from "#scenarios";
import type { EntrantSummary, TournamentResult } from "../result.js";

/** Paths are relative to the working directory, so that a worker on another machine can follow them. */
export type Entrant = Omit<EntrantSummary, "kind"> &
  (
    | { readonly kind: "built-in"; readonly coalition: boolean }
    | { readonly kind: "module"; readonly path: string; readonly digest: string }
    | { readonly kind: "command"; readonly command: string; readonly folder: string }
    | { readonly kind: "network" }
  );

/** All that decides the standings, as plain data. */
export interface Tournament extends Pick<TournamentResult, "seed" | "rivals" | "repeats" | "rounds" | "ringSize"> {
  /** The version of Candor. Another may solve differently, so its matches must not be mixed in. */
  readonly candor: string;
  readonly market: MarketSource;
  readonly mechanisms: readonly Settings[];
  /** The code of those that are not built in. */
  readonly sources?: readonly MechanismSource[];
  /** The first is `truthful`. */
  readonly entrants: readonly Entrant[];
  /** Seconds that an outside entrant may take over one query. */
  readonly timeout: number;
}

/** The position of `truthful` among the entrants. */
export const TRUTHFUL = 0;

export function isCoalition(entrant: Entrant): boolean {
  return entrant.kind === "built-in" && entrant.coalition;
}

export function scenarioOf({ market, seed }: Tournament, repeat: number): Scenario {
  return scenarioFrom(market, seed, repeat);
}
