import { parentPort } from "node:worker_threads";
import { withCode } from "#mechanism-files";
import { type Reply, replyOf } from "../runner.js";
import { printToStandardError } from "../threads.js";
import { type AuditJob, auditBidder } from "./audit-bidder.js";
import { MarketSimulator } from "./market-simulator.js";
import type { BidderAudit } from "./result.js";

printToStandardError();

export default function audit(job: AuditJob): Promise<Reply<BidderAudit>> {
  return replyOf(async () => {
    const simulator = new MarketSimulator(job.scenario, await withCode(job.settings, job.sources));
    return auditBidder(job, simulator, () => parentPort?.postMessage({}));
  });
}
