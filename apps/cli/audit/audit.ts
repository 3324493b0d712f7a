import { availableParallelism } from "node:os";
import type { Settings } from "#mechanism/core/settings.js";
import { auditScenario } from "#studies/audit/audit.js";
import { counted } from "#support";
import { settingsOf } from "../mechanism-input.js";
import { countdown } from "../output/countdown.js";
import { printJson } from "../output/json.js";
import { StatusLine } from "../output/status-line.js";
import { loadScenario, type ScenarioOptions } from "../scenario-input.js";
import { formatAudit } from "./print-audit.js";

interface Options extends ScenarioOptions, Partial<Settings> {
  readonly bidder?: readonly string[];
  readonly repeats?: number;
  readonly workers?: number;
  readonly seed?: string;
  readonly json?: boolean;
}

export async function audit(path: string, options: Options): Promise<void> {
  const scenario = await loadScenario(path, options);
  const { bidder: bidders, repeats, seed, workers: threads = availableParallelism() } = options;
  const line = new StatusLine();
  const advice = bidders?.length === 1 ? "" : "To shorten it, audit only some bidders, with --bidder NAME.";
  const onProgress = countdown(line, "auctions", advice);
  const request = { scenario, settings: await settingsOf(options), bidders, repeats, seed, threads, onProgress };
  line.say(`Auditing ${counted(new Set(bidders).size || scenario.bidders.length, "bidder")}.`);
  const result = await auditScenario(request).finally(() => line.clear());
  if (options.json) printJson(result);
  else console.log(formatAudit(result));
}
