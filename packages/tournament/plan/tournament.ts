import type { Strategy } from "#bidder/strategies";
import type { Settings } from "#mechanism";
import { type MarketSource, type StudyScenario, scenarioFrom } from "#scenarios";
import type { UserFile } from "#support";
import { filesOf, type MechanismSource } from "#user-files/mechanism-file.js";
import type { EntrantSummary, TournamentResult } from "../result.js";

/** Paths are relative to the working directory, so that a worker on another machine can follow them. */
export type Entrant = Omit<EntrantSummary, "kind"> &
  (
    | { readonly kind: "built-in"; readonly coalition: boolean }
    | { readonly kind: "object"; readonly strategy: Pick<Strategy, "bid"> }
    | { readonly kind: "module"; readonly file: UserFile; readonly digest: string }
    | { readonly kind: "command"; readonly command: string; readonly folder: string }
    | { readonly kind: "network" }
  );

/** All that decides the standings. It is plain data, unless the library's caller gave functions. */
export interface Tournament extends Pick<TournamentResult, "seed" | "rivals" | "repeats" | "rounds" | "ringSize"> {
  /** The release and engine, which a worker must share. */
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

export function userFilesOf({ entrants, sources }: Pick<Tournament, "entrants" | "sources">): UserFile[] {
  return [...entrants.flatMap((entrant) => (entrant.kind === "module" ? entrant.file : [])), ...filesOf(sources)];
}

export function scenarioOf({ market, seed }: Tournament, repeat: number): StudyScenario {
  return scenarioFrom(market, seed, repeat);
}
