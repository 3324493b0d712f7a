import { parentPort } from "node:worker_threads";
import type { AuditJob } from "#studies/audit/audit-bidder.js";
import { type Reply, replyOf } from "#studies/runner.js";
import type { StudyJob } from "../queue/queued-job.js";

/** A thread loads only what its study needs. */
async function work(job: StudyJob | AuditJob): Promise<object> {
  if ("tournament" in job) return (await import("../play/play-series.js")).playSeries(job);
  if ("experiment" in job) return (await import("#studies/experiment/run-market.js")).runMarket(job);
  return (await import("#studies/audit/audit-bidder.js")).auditBidder(job, () => parentPort?.postMessage({}));
}

export default (job: StudyJob | AuditJob): Promise<Reply<object>> => replyOf(work(job));
