import { availableParallelism } from "node:os";
import { startThreads } from "#studies/threads.js";
import type { Job } from "../play/play-series.js";
import type { JobReply, Runner } from "./runner.js";

/** Plays on threads of this process. */
export function startPool(threads = availableParallelism()): Runner & { readonly threads: number } {
  const pool = startThreads<Job, JobReply>("match-worker", threads);
  // Several jobs wait for each thread, so that none stands idle while this one stores a result.
  return { threads, width: 4 * threads, play: (job) => pool.run(job), close: () => pool.destroy() };
}
