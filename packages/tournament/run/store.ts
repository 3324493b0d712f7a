import {
  appendFileSync,
  closeSync,
  existsSync,
  openSync,
  readFileSync,
  readSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { MECHANISM_NAMES } from "#mechanism/core/settings.js";
import { sizeOf } from "#scenarios";
import { MODELS } from "#scenarios/option-choices.js";
import { causeOf, InputError, LIMITS, printable } from "#support";
import { MOST } from "../plan/limits.js";
import { keyOf, wholeSchedule } from "../plan/schedule.js";
import type { Entrant, Tournament } from "../plan/tournament.js";
import { type MatchRecord, matchRecordSchema } from "../play/match-record.js";

const FORMAT = "candor-tournament";

const headerSchema = z.object({
  format: z.literal(FORMAT),
  version: z.number(),
  tournament: z.looseObject({
    seed: z.string(),
    entrants: z.array(z.looseObject({ name: z.string(), kind: z.string() })),
  }),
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
  mechanisms: z.array(z.object({ mechanism: z.enum(MECHANISM_NAMES) })).min(1),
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
function identityOf({ timeout, entrants, ...rest }: Tournament): Record<string, unknown> {
  const identify = (entrant: Entrant) => ({ ...entrant, path: undefined, folder: undefined });
  return JSON.parse(JSON.stringify({ ...rest, entrants: entrants.map(identify) }));
}

function parseLine<Shape>(schema: z.ZodType<Shape>, line = ""): Shape | undefined {
  try {
    return schema.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}

function fault(path: string, text: string): InputError {
  return new InputError(`${printable(path)}: ${text}`);
}

/** A last line without its newline was torn by a crash, and is left out. */
function readRecord(path: string) {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw fault(path, `cannot be read: ${causeOf(error)}.`);
  }
  const intactBytes = bytes.lastIndexOf("\n") + 1;
  const [first, ...lines] = new TextDecoder().decode(bytes.subarray(0, intactBytes)).split("\n").slice(0, -1);
  const header = parseLine(headerSchema, first);
  if (bytes.length === 0) throw fault(path, "this record is empty. Delete it, and start again without --resume.");
  if (!header) throw fault(path, "this is not the record of a tournament.");
  if (header.version !== 1) throw fault(path, `this record has version ${header.version}; only version 1 is known.`);
  return { stored: header.tournament, lines, intactBytes };
}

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

/** Looks only at the start, since an auction's record can be large. */
export function isTournamentRecord(path: string): boolean {
  const start = Buffer.alloc(64);
  try {
    const file = openSync(path, "r");
    readSync(file, start);
    closeSync(file);
  } catch {
    return false;
  }
  return start.includes(`"${FORMAT}"`);
}

/** Changes nothing, so the tournament may still be running. Its entrants can be scored, but not played. */
export function readTournamentRecord(path: string): { tournament: Tournament; played: Store["played"] } {
  const { stored, lines } = readRecord(path);
  if (!isScorable(stored)) throw fault(path, "its first line is damaged.");
  return { tournament: stored, played: playedIn(lines, stored, path) };
}

function resume(path: string, tournament: Tournament): Store["played"] {
  const { stored, lines, intactBytes } = readRecord(path);
  const { candor, ...identity } = identityOf(tournament);
  const changed = Object.keys(identity).filter((key) => !isDeepStrictEqual(identity[key], stored[key]));
  if (changed.length > 0) {
    const fields = changed.join(", ");
    throw fault(path, `this is the record of a different tournament. What differs: ${fields}.`);
  }
  const played = playedIn(lines, tournament, path);
  // Another version may solve differently. It can give a finished record's standings, but must not add matches.
  if (stored.candor !== candor && played.size < wholeSchedule(tournament).length) {
    throw fault(path, `it was begun by Candor ${printable(String(stored.candor))}. Finish it with that version.`);
  }
  truncateSync(path, intactBytes);
  return played;
}

/** Fails early, before anybody is kept waiting for a tournament that could not be stored. */
export function checkUnused(path: string): void {
  if (existsSync(path)) throw fault(path, "this file exists. Add --resume to go on from it, or choose another name.");
}

function create(path: string, tournament: Tournament): Store["played"] {
  checkUnused(path);
  const header = { format: FORMAT, version: 1, tournament: identityOf(tournament) };
  try {
    // The seed gives away every valuation and draw, so only the owner may read it.
    writeFileSync(path, `${JSON.stringify(header)}\n`, { flag: "wx", mode: 0o600 });
  } catch (error) {
    throw fault(path, `cannot be written: ${causeOf(error)}.`);
  }
  return new Map();
}

function append(path: string, line: object): void {
  try {
    appendFileSync(path, `${JSON.stringify(line)}\n`);
  } catch (error) {
    throw new Error(`Cannot write the record ${printable(path)}: ${causeOf(error)}. Mend that, then add --resume.`);
  }
}

/** Keeps finished series, and with a `path` appends each to that file as a line of JSON. */
export function openStore(tournament: Tournament, path?: string, resuming = false): Store {
  const open = resuming ? resume : create;
  const played: Store["played"] = path === undefined ? new Map() : open(path, tournament);
  return {
    played,
    add(series, matches) {
      if (path !== undefined) append(path, { series, matches });
      played.set(series, matches);
    },
  };
}
