import { csvOf } from "#csv";
import type { Standing, TournamentResult } from "./result.js";

const COLUMNS: readonly (keyof Standing)[] = [
  "mechanism",
  "strategy",
  "gain",
  "low",
  "high",
  "verdict",
  "coalition",
  "utility",
  "resolution",
  "welfare",
  "revenue",
  "matches",
  "forfeits",
  "undecided",
];

export function standingsCsv({ standings }: Pick<TournamentResult, "standings">): string {
  return csvOf(standings, COLUMNS);
}
