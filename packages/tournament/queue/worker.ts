import { Worker } from "bullmq";
import type { Redis } from "ioredis";
import type { Experiment } from "#studies/experiment/plan.js";
import type { MarketRows } from "#studies/experiment/run-market.js";
import { type Reply, threadRunner } from "#studies/runner.js";
import { InputError, quote } from "#support";
import packageJson from "../../../package.json" with { type: "json" };
import { digestOf } from "../plan/entrants.js";
import { lineupOf } from "../plan/schedule.js";
import type { Tournament } from "../plan/tournament.js";
import type { PlayedSeries } from "../play/play-series.js";
import { connect } from "./connection.js";
import { DATA_LOST, QUEUE_NAME, QUEUE_OPTIONS, type QueuedJob, type StudyJob } from "./queued-job.js";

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
  const [what, { candor, sources = [] }] =
    "experiment" in job ? ["experiment", job.experiment] : ["tournament", job.tournament];
  if (candor !== packageJson.version) {
    throw new InputError(`it has Candor ${packageJson.version}, and the ${what} has ${candor}.`);
  }
  if (sources.length > 0 && !allowEntrants) {
    throw new InputError(`it needs --allow-entrants to run the code of the mechanism ${quote(sources[0].name)}.`);
  }
  if ("experiment" in job) return;
  const { tournament, series } = job;
  for (const entrant of lineupOf(tournament, series).map((index) => tournament.entrants[index])) {
    if (entrant.kind !== "built-in" && !allowEntrants) {
      throw new InputError(`it needs --allow-entrants to run the code of ${quote(entrant.name)}.`);
    }
    if (entrant.kind === "module" && digestOf(entrant.path) !== entrant.digest) {
      throw new InputError(`its copy of ${quote(entrant.path)} differs from the tournament's.`);
    }
  }
}

/** Keeps the latest study, which the next jobs are likely to share. */
function studyReader<Study>(redis: Redis): (key: string) => Promise<Study> {
  let latest: { readonly key: string; readonly study: Study } | undefined;
  return async (key) => {
    if (latest?.key === key) return latest.study;
    const text = await redis.get(key);
    if (text === null) throw new Error(DATA_LOST);
    latest = { key, study: JSON.parse(text) };
    return latest.study;
  };
}

function jobReader(redis: Redis): (queued?: QueuedJob) => Promise<StudyJob> {
  const [readTournament, readExperiment] = [studyReader<Tournament>(redis), studyReader<Experiment>(redis)];
  return async (queued) => {
    if (queued && "experiment" in queued) return { ...queued, experiment: await readExperiment(queued.experiment) };
    if (!queued?.tournament || !queued.series || !queued.withdrawn) throw new Error(DATA_LOST);
    const { tournament } = queued;
    return { ...queued, tournament: typeof tournament === "string" ? await readTournament(tournament) : tournament };
  };
}

export async function startWorker(url: string, options: WorkerOptions): Promise<RunningWorker> {
  const { redis, address } = await connect(url, true);
  const pool = threadRunner<StudyJob, PlayedSeries | MarketRows>("match-worker", options.threads);
  const read = jobReader(redis);
  const play = async ({ data }: { data?: QueuedJob }): Promise<JobReply> => {
    const job = await read(data);
    checkPlayable(job, options.allowEntrants);
    const reply = await pool.play(job);
    if ("matches" in reply) options.onPlayed(reply.matches.length);
    if ("rows" in reply) options.onPlayed(reply.rows.length);
    return reply;
  };
  const worker = new Worker<QueuedJob, JobReply>(QUEUE_NAME, play, {
    ...QUEUE_OPTIONS,
    connection: redis,
    // One more than the threads, to hide the round trip to Redis.
    concurrency: pool.threads + 1,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 2,
    maxStalledCount: MOST_STALLS,
  });
  worker.on("error", options.onError).on("failed", (_, error) => options.onError(error));
  return {
    address,
    threads: pool.threads,
    async close() {
      await worker.close(redis.status !== "ready");
      redis.disconnect();
      await pool.close();
    },
  };
}
