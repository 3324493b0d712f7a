import { type Reply, replyOf } from "../runner.js";
import { printToStandardError } from "../threads.js";
import { type MarketJob, type MarketRows, runMarket } from "./run-market.js";

printToStandardError();

export default function run(job: MarketJob): Promise<Reply<MarketRows>> {
  return replyOf(() => runMarket(job));
}
