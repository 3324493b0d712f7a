import * as z from "zod";
import { isOwnName } from "#mechanism/own/own-mechanism.js";
import { sizeOf } from "#scenarios";
import { MODELS } from "#scenarios/option-choices.js";
import {
  type Jobs,
  openStore,
  type RecordOptions,
  readStudyRecord,
  type Store,
  storedStudy,
} from "#studies/study-record.js";
import { indices, LIMITS } from "#support";
import { helperHashes } from "#user-files/user-file.js";
import { MOST } from "../plan/limits.js";
import { keyOf, scheduleOf } from "../plan/schedule.js";
import { type Tournament, userFilesOf } from "../plan/tournament.js";
import { type MatchRecord, matchRecordSchema, type Played } from "../play/match-record.js";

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
const scorable = z.custom<Tournament>((stored) => scorableSchema.safeParse(stored).success);

export type SeriesStore = Store<readonly MatchRecord[]>;

/** A repeat is a sample: it holds each lie and the truth that it is measured against. */
function jobsOf(tournament: Tournament): Jobs<readonly MatchRecord[]> {
  const { bidders } = sizeOf(tournament.market);
  const match = matchRecordSchema.refine(({ utilities }) => utilities.length === bidders);
  const line = z.object({ series: z.string(), matches: z.array(match).length(tournament.rounds) });
  return {
    samples: indices(tournament.repeats).map((repeat) => scheduleOf(tournament, repeat).map(keyOf)),
    line: line.transform(({ series, matches }) => [series, matches] as const),
    lineOf: (series, matches) => ({ series, matches }),
  };
}

/** What a record knows and a command line may not: the seed, and who joined over the network. */
export function storedParticulars(options: RecordOptions): { seed: string; agents: string[] } | undefined {
  const stored = storedStudy("tournament", options, storedSchema);
  const agents = stored?.entrants.filter(({ kind }) => kind === "network") ?? [];
  return stored && { seed: stored.seed, agents: agents.map(({ name }) => name) };
}

/** Its entrants can be scored, but not played. */
export function readTournamentRecord(path: string): { tournament: Tournament; played: Played } {
  const { stored, finished } = readStudyRecord("tournament", path, scorable, jobsOf);
  return { tournament: stored, played: finished };
}

/** Where files lie, and the time limit, may change between a run and its resumption. */
export function openSeriesStore(tournament: Tournament, options: RecordOptions = {}, onNote?: (note: string) => void) {
  const { candor, timeout, sources, ...rest } = tournament;
  const entrants = tournament.entrants.map((entrant) => ({ ...entrant, file: undefined, folder: undefined }));
  const identity = { ...rest, entrants, helpers: helperHashes(userFilesOf(tournament)) };
  return openStore("tournament", identity, jobsOf(tournament), options, onNote);
}
