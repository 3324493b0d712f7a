import { type MarketJob, type MarketRows, runMarket } from "#studies/experiment/run-market.js";
import { type Reply, replyOf } from "#studies/runner.js";
import { printToStandardError } from "#studies/threads.js";
import { type Job, type PlayedSeries, playSeries } from "../play/play-series.js";

printToStandardError();

/** A queue's worker takes an experiment's jobs too. */
export default function play(job: Job | MarketJob): Promise<Reply<PlayedSeries | MarketRows>> {
  return replyOf<PlayedSeries | MarketRows>(() => ("experiment" in job ? runMarket(job) : playSeries(job)));
}
