import { parentPort } from "node:worker_threads";
import { type AuditJob, auditBidder } from "./audit-bidder.js";
import { MarketSimulator } from "./market-simulator.js";
import type { BidderAudit } from "./result.js";

export default function audit(job: AuditJob): Promise<BidderAudit> {
  return auditBidder(job, new MarketSimulator(job.scenario, job.settings), () => parentPort?.postMessage({}));
}
