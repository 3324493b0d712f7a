import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import { InputError, indices } from "#support";
import { stopSpareHosts } from "#user-files/user-file.js";

/** An error loses its class between threads and machines, so an `InputError` travels as a refusal. */
export type Reply<Result> = Result | { readonly refusal: string };

/** One job of an audit, tournament or experiment. A long one calls `tick` after each auction. */
export type Work<Job, Result> = (job: Job, tick: () => void) => Promise<Result>;

/** Somewhere to do a study's jobs: this thread, the cores of this machine, or a queue. */
export interface Runner<Job, Result> {
  /** How many jobs keep it busy. */
  readonly width: number;
  /** On a thread, `signal` ends the job and the processes that it started. */
  play(job: Job, signal?: AbortSignal): Promise<Reply<Result>>;
  close(): Promise<void>;
}

export async function replyOf<Result>(work: Promise<Result>): Promise<Reply<Result>> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  } finally {
    stopSpareHosts();
  }
}

/** Works on this thread, for jobs that hold a function or a socket. */
export function localRunner<Job, Result>(work: Work<Job, Result>, onTick = (): void => {}): Runner<Job, Result> {
  return { width: 1, play: (job) => replyOf(work(job, onTick)), close: async () => {} };
}

export function threadRunner<Job, Result>(
  threads = availableParallelism(),
  onTick = (): void => {},
): Runner<Job, Result> {
  const filename = createRequire(import.meta.url).resolve("#dist/study-worker.js");
  const pool = new Piscina<Job, Reply<Result>>({ filename, minThreads: threads, maxThreads: threads });
  // A job's own error rejects that job. What is left for this event is a reply that arrives after closing.
  pool.on("message", onTick).on("error", () => {});
  // Several jobs wait for each thread, so that none stands idle while this one stores a result.
  return { width: 4 * threads, play: (job, signal) => pool.run(job, { signal }), close: () => pool.destroy() };
}

function holdsFunction(data: unknown): boolean {
  return typeof data === "function" || (typeof data === "object" && Object.values(data ?? {}).some(holdsFunction));
}

/** On threads, unless the study holds a function, which cannot leave this one. */
export function runnerFor<Job, Result>(
  study: object,
  work: Work<Job, Result>,
  threads?: number,
  onTick?: () => void,
): Runner<Job, Result> {
  return holdsFunction(study) ? localRunner(work, onTick) : threadRunner(threads, onTick);
}

/** Hands each result to `keep` as it comes. After a failure, here or where else `stop` is used, nothing more is kept. */
export async function runJobs<Job, Result extends object>(
  runner: Runner<Job, Result>,
  jobs: readonly Job[],
  keep: (job: Job, result: Result) => void,
  stop = new AbortController(),
): Promise<void> {
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < jobs.length && !stop.signal.aborted) {
      const job = jobs[next++];
      const reply = await runner.play(job);
      if ("refusal" in reply) throw new InputError(reply.refusal);
      if (!stop.signal.aborted) keep(job, reply);
    }
  };
  await Promise.all(indices(runner.width).map(lane)).catch((error) => {
    stop.abort();
    throw error;
  });
}
