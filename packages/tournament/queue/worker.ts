import { availableParallelism } from "node:os";
import { Worker } from "bullmq";
import type { MarketRows } from "#studies/experiment/run-market.js";
import { type Reply, threadRunner } from "#studies/runner.js";
import { ENGINE } from "#studies/study-record.js";
import { InputError, quote } from "#support";
import { lineupOf } from "../plan/schedule.js";
import type { PlayedSeries } from "../play/play-series.js";
import { connect } from "./connection.js";
import { DATA_LOST, QUEUE_NAME, QUEUE_OPTIONS, type QueuedJob, type StudyJob, studyFieldOf } from "./queued-job.js";

/** How often a job under way asks whether its study still wants it. */
const CHECK_MS = 2000;
/** Matches run on other threads, so locks are renewed on time and can be short: a dead worker is soon noticed. */
const LOCK_MS = 6000;
/** A series that has outlived this many workers is taken to be what kills them. */
const MOST_STALLS = 5;

export interface WorkerOptions {
  readonly threads?: number;
  /** Without it the worker runs no code but Candor's own, whatever is in the queue. */
  readonly allowEntrants?: boolean;
  onPlayed(matches: number): void;
  onError(error: Error): void;
}

export interface RunningWorker {
  readonly address: string;
  readonly threads: number;
  /** Finishes the series under way. */
  close(): Promise<void>;
}

type JobReply = Reply<PlayedSeries | MarketRows>;

function checkPlayable(job: StudyJob, allowEntrants = false): void {
  const { candor, sources = [] } = "experiment" in job ? job.experiment : job.tournament;
  if (candor !== ENGINE) throw new InputError(`it has Candor ${ENGINE}, and the ${studyFieldOf(job)} has ${candor}.`);
  const lineup =
    "experiment" in job ? [] : lineupOf(job.tournament, job.series).map((at) => job.tournament.entrants[at]);
  const [foreign] = [...sources, ...lineup.filter(({ kind }) => kind !== "built-in")];
  if (foreign && !allowEntrants) {
    throw new InputError(`it needs --allow-entrants to run the code of ${quote(foreign.name)}.`);
  }
}

export async function startWorker(url: string, options: WorkerOptions): Promise<RunningWorker> {
  const { redis, address } = await connect(url, true);
  const { threads = availableParallelism() } = options;
  const pool = threadRunner<StudyJob, PlayedSeries | MarketRows>(threads);
  /** The next jobs are likely to share it. */
  let latest: { readonly key: string; readonly study: unknown } | undefined;
  const studyAt = async (key: string): Promise<unknown> => {
    if (latest?.key === key) return latest.study;
    const text = await redis.get(key);
    if (text === null) throw new Error(DATA_LOST);
    latest = { key, study: JSON.parse(text) };
    return latest.study;
  };
  const play = async ({ data }: { data?: QueuedJob }): Promise<JobReply> => {
    const field = studyFieldOf(Object(data));
    const key = data?.[field];
    if (!key) throw new Error(DATA_LOST);
    // The first release put the tournament itself in the place of its key.
    const job: StudyJob = Object({ ...data, [field]: typeof key === "string" ? await studyAt(key) : key });
    checkPlayable(job, options.allowEntrants);
    // A user's mechanism may never return, and must not hold this worker once its study has ended.
    const stop = new AbortController();
    const watch = setInterval(
      () => redis.exists(key).then((count) => count || stop.abort(), options.onError),
      CHECK_MS,
    );
    const reply = await pool
      .play(job, stop.signal)
      .catch((error) => Promise.reject(stop.signal.aborted ? new Error(DATA_LOST) : error))
      .finally(() => clearInterval(watch));
    if ("matches" in reply) options.onPlayed(reply.matches.length);
    if ("rows" in reply) options.onPlayed(reply.rows.length);
    return reply;
  };
  const worker = new Worker<QueuedJob, JobReply>(QUEUE_NAME, play, {
    ...QUEUE_OPTIONS,
    connection: redis,
    // One more than the threads, to hide the round trip to Redis.
    concurrency: threads + 1,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 2,
    maxStalledCount: MOST_STALLS,
  });
  worker.on("error", options.onError).on("failed", (_, error) => options.onError(error));
  return {
    address,
    threads,
    async close() {
      await worker.close(redis.status !== "ready");
      redis.disconnect();
      await pool.close();
    },
  };
}
