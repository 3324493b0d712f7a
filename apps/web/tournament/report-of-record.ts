import { InputError, printable } from "#support";
import { readTournamentRecord, summariseSoFar } from "#tournament";
import type { Report } from "../report/report.js";

export function reportOfRecord(path: string): Report {
  const { tournament, played } = readTournamentRecord(path);
  const result = summariseSoFar(tournament, played);
  if (!result) {
    throw new InputError(`Cannot report ${printable(path)}: standings need two whole repeats. Go on with --resume.`);
  }
  if (result.repeats === tournament.repeats) return { kind: "tournament", result };
  const caveat = `The tournament is unfinished: these standings are of ${result.repeats} of its ${tournament.repeats} repeats.`;
  // The seed would give away the matches that are still to come.
  return { kind: "tournament", result: { ...result, seed: "" }, caveat };
}
