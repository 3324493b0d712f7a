import { isBuiltIn } from "#mechanism";
import { type Runner, runJobs, runnerFor } from "../runner.js";
import type { RecordOptions } from "../study-record.js";
import { type ExperimentRequest, planExperiment } from "./plan.js";
import type { ExperimentResult } from "./result.js";
import { type MarketJob, type MarketRows, runMarket } from "./run-market.js";
import { keyOf, openExperimentStore, placesOf, storedExperiment } from "./store.js";
import { resultOf } from "./summary.js";

export interface ExperimentOptions extends ExperimentRequest, RecordOptions {
  /** Threads; all cores by default. The rows do not depend on it. */
  readonly workers?: number;
  /** Counts rows. The first call says how many were stored already. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** Runs every mechanism on the same markets, with truthful bidders. `openQueue` takes the place of the threads. */
export async function conductExperiment(
  options: ExperimentOptions,
  onNote?: (note: string) => void,
  openQueue?: () => Promise<Runner<MarketJob, MarketRows>>,
): Promise<ExperimentResult> {
  const stored = storedExperiment(options);
  // The default is every mechanism, and the release that began the record may have had fewer.
  const choices = options.mechanisms ?? stored?.mechanisms.map(({ mechanism }) => mechanism).filter(isBuiltIn);
  const experiment = planExperiment({ ...options, seed: options.seed ?? stored?.seed, mechanisms: choices });
  const runner = openQueue ? await openQueue() : runnerFor(experiment, runMarket, options.workers);
  try {
    const { finished, add, close } = await openExperimentStore(experiment, options, onNote);
    const jobs = placesOf(experiment).map((place) => ({ experiment, ...place }));
    const rowsAJob = experiment.mechanisms.length;
    const tell = (): void => options.onProgress?.(finished.size * rowsAJob, jobs.length * rowsAJob);
    const keep = ({ market, repeat }: MarketJob, { rows }: MarketRows): void => {
      add(keyOf({ market, repeat }), { market, repeat, rows });
      tell();
    };
    const open = jobs.filter((job) => !finished.has(keyOf(job)));
    try {
      tell();
      await runJobs(runner, open, keep);
    } finally {
      close();
    }
    return resultOf(experiment, finished);
  } finally {
    await runner.close();
  }
}
