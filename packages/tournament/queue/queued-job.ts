import type { MarketJob } from "#studies/experiment/run-market.js";
import type { Job } from "../play/play-series.js";

export const QUEUE_NAME = "candor-matches";

/** BullMQ's check of the version needs INFO, which a restricted user lacks. */
export const QUEUE_OPTIONS = { skipVersionCheck: true } as const;

export type StudyJob = Job | MarketJob;

/** A job in Redis. Its study, which may be large, is stored once, and the job has its key. */
export type QueuedJob = Partial<Record<"tournament" | "experiment", string>>;

export const studyFieldOf = (job: object): keyof QueuedJob => ("experiment" in job ? "experiment" : "tournament");

/** What a worker fails with where Redis has lost a job's data. The job is then queued again. */
export const DATA_LOST = "Redis has lost a job, or its study has ended.";
