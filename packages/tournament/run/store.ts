import { truncateSync } from "node:fs";
import * as z from "zod";
import { isOwnName } from "#mechanism/own/own-mechanism.js";
import { sizeOf } from "#scenarios";
import { MODELS } from "#scenarios/option-choices.js";
import { appendLine, checkSame, checkVersion, createJournal, fault, parseLine, readJournal } from "#studies/journal.js";
import { LIMITS } from "#support";
import { MOST } from "../plan/limits.js";
import { keyOf, wholeSchedule } from "../plan/schedule.js";
import type { Entrant, Tournament } from "../plan/tournament.js";
import { type MatchRecord, matchRecordSchema } from "../play/match-record.js";

const storedSchema = z.looseObject({
  seed: z.string(),
  entrants: z.array(z.looseObject({ name: z.string(), kind: z.string() })),
});
const count = z.int().positive();
const sized = z.array(z.unknown()).min(1);
/** All that the standings need of a tournament, for a record that is read with none to compare it with. */
const scorableSchema = z.object({
  market: z.union([
    z.object({ scenario: z.object({ bidders: sized, items: z.array(z.unknown()) }) }),
    z.object({ generate: z.object({ bidders: count.max(LIMITS.bidders), items: count }) }),
    z.object({ generate: z.object({ model: z.enum(MODELS) }) }),
  ]),
  mechanisms: z.array(z.object({ mechanism: z.string().refine(isOwnName) })).min(1),
  entrants: z.array(z.object({ description: z.string() })).min(1),
  rivals: z.enum(["truthful", "entrants"]),
  repeats: count.max(MOST.repeats),
  rounds: count,
  ringSize: count.max(LIMITS.bidders),
});
const isScorable = (stored: unknown): stored is Tournament => scorableSchema.safeParse(stored).success;
const lineSchema = z.object({ series: z.string(), matches: z.array(matchRecordSchema) });

export interface Store {
  readonly played: Map<string, readonly MatchRecord[]>;
  add(series: string, matches: readonly MatchRecord[]): void;
}

/** What must not change between a run and its resumption. Where files lie, and the time limit, may. */
function identityOf({ timeout, sources, entrants, ...rest }: Tournament): Record<string, unknown> {
  const identify = (entrant: Entrant) => ({ ...entrant, path: undefined, folder: undefined });
  return JSON.parse(JSON.stringify({ ...rest, entrants: entrants.map(identify) }));
}

const readRecord = (path: string) => readJournal("tournament", path, storedSchema);

/** What a record knows and a command line may not: the seed, and who joined over the network. */
export function storedParticulars(path: string): { seed: string; agents: string[] } {
  const { seed, entrants } = readRecord(path).stored;
  return { seed, agents: entrants.filter(({ kind }) => kind === "network").map(({ name }) => name) };
}

function playedIn(lines: readonly string[], tournament: Tournament, path: string): Store["played"] {
  const keys = new Set(wholeSchedule(tournament).map(keyOf));
  const isWhole = (matches: readonly MatchRecord[]): boolean =>
    matches.length === tournament.rounds &&
    matches.every(({ utilities }) => utilities.length === sizeOf(tournament.market).bidders);
  const played: Store["played"] = new Map();
  for (const [index, text] of lines.entries()) {
    if (text.trim() === "") continue;
    const line = parseLine(lineSchema, text);
    if (!line || !keys.has(line.series) || !isWhole(line.matches)) {
      throw fault(path, `line ${index + 2} is damaged. Delete it, and its matches will be played again.`);
    }
    played.set(line.series, line.matches);
  }
  return played;
}

/** Changes nothing, so the tournament may still be running. Its entrants can be scored, but not played. */
export function readTournamentRecord(path: string): { tournament: Tournament; played: Store["played"] } {
  const { stored, lines } = readRecord(path);
  if (!isScorable(stored)) throw fault(path, "its first line is damaged.");
  return { tournament: stored, played: playedIn(lines, stored, path) };
}

function resume(path: string, tournament: Tournament): Store["played"] {
  const { stored, lines, intactBytes } = readRecord(path);
  checkSame("tournament", path, stored, identityOf(tournament));
  const played = playedIn(lines, tournament, path);
  if (played.size < wholeSchedule(tournament).length) checkVersion(path, stored, tournament.candor);
  truncateSync(path, intactBytes);
  return played;
}

/** Keeps finished series, and with a `path` appends each to that file as a line of JSON. */
export function openStore(tournament: Tournament, path?: string, resuming = false): Store {
  if (path !== undefined && !resuming) createJournal("tournament", path, identityOf(tournament));
  const played: Store["played"] = path !== undefined && resuming ? resume(path, tournament) : new Map();
  return {
    played,
    add(series, matches) {
      if (path !== undefined) appendLine(path, { series, matches });
      played.set(series, matches);
    },
  };
}
