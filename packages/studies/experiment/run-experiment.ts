import { isBuiltIn } from "#mechanism";
import { canTravel } from "#mechanism-files";
import { InputError, indices } from "#support";
import { inLanes, localRunner, type Runner, threadRunner, unpackReply } from "../runner.js";
import { type Experiment, type ExperimentRequest, planExperiment } from "./plan.js";
import type { ExperimentResult } from "./result.js";
import { type MarketJob, type MarketRows, runMarket } from "./run-market.js";
import { keyOf, openExperimentStore, readExperimentRecord } from "./store.js";
import { resultOf } from "./summary.js";

export interface ExperimentOptions extends ExperimentRequest {
  /** Threads; all cores by default. The rows do not depend on it. */
  readonly workers?: number;
  /** A file that each market's rows are appended to. It must not exist yet, unless `resume` is set. */
  readonly record?: string;
  readonly resume?: boolean;
  /** Counts rows. The first call says how many were stored already. */
  readonly onProgress?: (done: number, total: number) => void;
}

type MarketRunner = Runner<MarketJob, MarketRows>;

function startPool({ sources }: Experiment, workers?: number): MarketRunner {
  return canTravel(sources) ? threadRunner("experiment-worker", workers) : localRunner(runMarket);
}

/** Runs every mechanism on the same markets, with truthful bidders. `openQueue` takes the place of the threads. */
export async function conductExperiment(
  { workers, record, resume, onProgress, ...request }: ExperimentOptions,
  openQueue?: () => Promise<MarketRunner>,
): Promise<ExperimentResult> {
  if (resume && record === undefined) throw new InputError("--resume needs --record FILE: the record to go on from.");
  const stored = resume && record !== undefined ? readExperimentRecord(record).stored : undefined;
  // The default is every mechanism, and the release that began the record may have had fewer.
  const choices = request.mechanisms ?? stored?.mechanisms.map(({ mechanism }) => mechanism).filter(isBuiltIn);
  const experiment = planExperiment({ ...request, seed: request.seed ?? stored?.seed, mechanisms: choices });
  const { markets, mechanisms, repeats } = experiment;
  const runner = openQueue ? await openQueue() : startPool(experiment, workers);
  const stop = new AbortController();
  try {
    const { finished, add } = openExperimentStore(experiment, record, resume);
    // Small and large markets alternate, so that the first few set the pace and a part is a fair sample.
    const jobs = indices(repeats).flatMap((done) => markets.map((_, market) => ({ market, repeat: done + 1 })));
    const tell = (): void => onProgress?.(finished.size * mechanisms.length, jobs.length * mechanisms.length);
    tell();
    const open = jobs.filter(({ market, repeat }) => !finished.has(keyOf(market, repeat)));
    await inLanes(open, runner.width, stop.signal, async ({ market, repeat }) => {
      const { rows } = unpackReply(await runner.play({ experiment, market, repeat }));
      if (stop.signal.aborted) return;
      add(market, repeat, rows);
      tell();
    });
    return resultOf(experiment, finished);
  } finally {
    stop.abort();
    await runner.close();
  }
}
