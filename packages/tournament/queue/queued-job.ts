import type { MarketJob } from "#studies/experiment/run-market.js";
import type { Tournament } from "../plan/tournament.js";
import type { Job } from "../play/play-series.js";

export const QUEUE_NAME = "candor-matches";

/** BullMQ's check of the version needs INFO, which a restricted user lacks. */
export const QUEUE_OPTIONS = { skipVersionCheck: true } as const;

export type StudyJob = Job | MarketJob;

/** A job in Redis. Its study, which may be large, is stored once under a key; the first release put it here. */
export type QueuedJob =
  | (Omit<Job, "tournament"> & { readonly tournament: string | Tournament })
  | (Omit<MarketJob, "experiment"> & { readonly experiment: string });

/** What a worker fails with where Redis has lost a job's data. The job is then queued again. */
export const DATA_LOST = "Redis has lost a job, or its tournament has ended.";
