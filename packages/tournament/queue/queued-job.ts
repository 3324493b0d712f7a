import type { Tournament } from "../plan/tournament.js";
import type { Job } from "../play/play-series.js";

export const QUEUE_NAME = "candor-matches";

/** BullMQ's check of the version needs INFO, which a restricted user lacks. */
export const QUEUE_OPTIONS = { skipVersionCheck: true } as const;

/** A job in Redis. The tournament, which may be large, is stored once under its key; the first release put it here. */
export interface QueuedJob extends Omit<Job, "tournament"> {
  readonly tournament: string | Tournament;
}

/** What a worker fails with where Redis has lost a job's data. The job is then queued again. */
export const DATA_LOST = "Redis has lost a job, or its tournament has ended.";
