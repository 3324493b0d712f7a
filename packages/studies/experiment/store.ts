import { truncateSync } from "node:fs";
import * as z from "zod";
import { sha256 } from "#auctioneer/conduct/hashes.js";
import type { Settings } from "#mechanism";
import { appendLine, checkSame, checkVersion, createJournal, fault, parseLine, readJournal } from "../journal.js";
import type { Experiment } from "./plan.js";
import type { ExperimentRow } from "./result.js";
import { rowSchema } from "./rows.js";

const isSettings = (given: unknown): boolean => typeof Object(given).mechanism === "string";
const storedSchema = z.looseObject({
  seed: z.string(),
  markets: z.array(z.unknown()).min(1),
  mechanisms: z.array(z.custom<Settings>(isSettings)).min(1),
  repeats: z.int().positive(),
});
const lineSchema = z.object({ market: z.int().min(0), repeat: z.int().min(1), rows: z.array(rowSchema) });

/** All that a result needs of its experiment. */
export type Outline = Pick<Experiment, "seed" | "mechanisms" | "repeats"> & { readonly markets: readonly unknown[] };

/** The rows of each finished job. */
export type Finished = Map<string, z.infer<typeof lineSchema>>;

export interface ExperimentStore {
  readonly finished: Finished;
  add(market: number, repeat: number, rows: readonly ExperimentRow[]): void;
}

export const keyOf = (market: number, repeat: number): string => `${market}/${repeat}`;

/** What must not change between a run and its resumption. Where files lie, and the time limit, may. */
function identityOf({ sources, timeLimit, markets, ...rest }: Experiment): Record<string, unknown> {
  const brief = markets.map((market) =>
    "scenario" in market ? { name: market.name, hash: sha256(JSON.stringify(market.scenario)) } : market,
  );
  return JSON.parse(JSON.stringify({ ...rest, markets: brief }));
}

/** Changes nothing, so the experiment may still be running. */
export function readExperimentRecord(path: string) {
  const { stored, lines, intactBytes } = readJournal("experiment", path, storedSchema);
  const finished: Finished = new Map();
  for (const [index, text] of lines.entries()) {
    if (text.trim() === "") continue;
    const line = parseLine(lineSchema, text);
    const isPlanned = line && line.market < stored.markets.length && line.repeat <= stored.repeats;
    if (!isPlanned || line.rows.length !== stored.mechanisms.length) {
      throw fault(path, `line ${index + 2} is damaged. Delete it, and its auctions will be run again.`);
    }
    finished.set(keyOf(line.market, line.repeat), line);
  }
  return { stored, finished, intactBytes };
}

function resume(path: string, experiment: Experiment): Finished {
  const { stored, finished, intactBytes } = readExperimentRecord(path);
  checkSame("experiment", path, stored, identityOf(experiment));
  if (finished.size < stored.markets.length * stored.repeats) checkVersion(path, stored, experiment.candor);
  truncateSync(path, intactBytes);
  return finished;
}

/** Keeps finished jobs, and with a `path` appends each to that file. */
export function openExperimentStore(experiment: Experiment, path?: string, resuming = false): ExperimentStore {
  if (path !== undefined && !resuming) createJournal("experiment", path, identityOf(experiment));
  const finished: Finished = path !== undefined && resuming ? resume(path, experiment) : new Map();
  return {
    finished,
    add(market, repeat, rows) {
      const line = { market, repeat, rows: [...rows] };
      if (path !== undefined) appendLine(path, line);
      finished.set(keyOf(market, repeat), line);
    },
  };
}
