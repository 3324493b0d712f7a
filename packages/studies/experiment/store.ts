import * as z from "zod";
import { sha256 } from "#auctioneer/conduct/hashes.js";
import type { Settings } from "#mechanism";
import { indices } from "#support";
import { filesOf } from "#user-files/mechanism-file.js";
import { helperHashes } from "#user-files/user-file.js";
import { type Jobs, openStore, type RecordOptions, readStudyRecord, storedStudy } from "../study-record.js";
import { type Experiment, MOST_ROWS } from "./plan.js";
import type { ExperimentRow } from "./result.js";
import { rowSchema } from "./rows.js";

const isSettings = (given: unknown): boolean => typeof Object(given).mechanism === "string";
const storedSchema = z.looseObject({
  seed: z.string(),
  markets: z.array(z.unknown()).min(1),
  mechanisms: z.array(z.custom<Settings>(isSettings)).min(1),
  repeats: z.int().positive().max(MOST_ROWS),
});

/** All that a result needs of its experiment. */
export type Outline = Pick<Experiment, "seed" | "mechanisms" | "repeats"> & { readonly markets: readonly unknown[] };

interface Line {
  readonly market: number;
  readonly repeat: number;
  readonly rows: readonly ExperimentRow[];
}

/** The rows of each finished job. */
export type Finished = ReadonlyMap<string, Line>;

export const keyOf = ({ market, repeat }: Omit<Line, "rows">): string => `${market}/${repeat}`;

/** Small and large markets alternate, so that the first few set the pace and a part is a fair sample. */
export function placesOf({ markets, repeats }: Outline): Omit<Line, "rows">[] {
  return indices(repeats).flatMap((done) => markets.map((_, market) => ({ market, repeat: done + 1 })));
}

function jobsOf(outline: Outline): Jobs<Line> {
  const line = z.object({
    market: z.int(),
    repeat: z.int(),
    rows: z.array(rowSchema).length(outline.mechanisms.length),
  });
  return {
    samples: placesOf(outline).map((place) => [keyOf(place)]),
    line: line.transform((read) => [keyOf(read), read] as const),
    lineOf: (_, written) => written,
  };
}

export const storedExperiment = (options: RecordOptions) => storedStudy("experiment", options, storedSchema);

export const readExperimentRecord = (path: string) => readStudyRecord("experiment", path, storedSchema, jobsOf);

/** Where files lie, and the time limit, may change between a run and its resumption. */
export function openExperimentStore(experiment: Experiment, options: RecordOptions, onNote?: (note: string) => void) {
  const { candor, sources, timeLimit, ...rest } = experiment;
  const markets = experiment.markets.map((market) =>
    "scenario" in market ? { name: market.name, hash: sha256(JSON.stringify(market.scenario)) } : market,
  );
  const identity = { ...rest, markets, helpers: helperHashes(filesOf(sources)) };
  return openStore("experiment", identity, jobsOf(experiment), options, onNote);
}
