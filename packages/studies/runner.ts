import { availableParallelism } from "node:os";
import { InputError, indices } from "#support";
import { startThreads } from "./threads.js";

/** An error loses its class between threads and machines, so an `InputError` travels as a refusal. */
export type Reply<Result> = Result | { readonly refusal: string };

/** Somewhere to do a study's jobs: this thread, the cores of this machine, or a queue. */
export interface Runner<Job, Result> {
  /** How many jobs keep it busy. */
  readonly width: number;
  play(job: Job): Promise<Reply<Result>>;
  close(): Promise<void>;
}

export async function replyOf<Result>(work: () => Promise<Result>): Promise<Reply<Result>> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

export function unpackReply<Result extends object>(reply: Reply<Result>): Result {
  if ("refusal" in reply) throw new InputError(reply.refusal);
  return reply;
}

/** Works on threads that run the entry `name`. */
export function threadRunner<Job, Result>(
  name: string,
  threads = availableParallelism(),
): Runner<Job, Result> & { readonly threads: number } {
  const pool = startThreads<Job, Reply<Result>>(name, threads);
  // Several jobs wait for each thread, so that none stands idle while this one stores a result.
  return { threads, width: 4 * threads, play: (job) => pool.run(job), close: () => pool.destroy() };
}

/** Works on this thread, for jobs that hold a function. */
export function localRunner<Job, Result>(work: (job: Job) => Promise<Result>): Runner<Job, Result> {
  return { width: 1, play: (job) => replyOf(() => work(job)), close: async () => {} };
}

/** Works through `tasks` with `width` under way. Once `stop` is aborted, no more are begun. */
export async function inLanes<Task>(
  tasks: readonly Task[],
  width: number,
  stop: AbortSignal,
  work: (task: Task) => Promise<void>,
): Promise<void> {
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < tasks.length && !stop.aborted) await work(tasks[next++]);
  };
  await Promise.all(indices(width).map(lane));
}
