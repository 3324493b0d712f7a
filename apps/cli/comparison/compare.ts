import type { Tuning } from "#mechanism/core/settings.js";
import { compareMechanisms } from "#studies/compare/compare.js";
import { counted } from "#support";
import { mechanismsOf } from "../mechanism-input.js";
import { tuningOf } from "../options.js";
import { printJson } from "../output/json.js";
import { StatusLine } from "../output/status-line.js";
import { loadScenario, type ScenarioOptions } from "../scenario-input.js";
import { formatComparison } from "./format-comparison.js";

interface Options extends Tuning, ScenarioOptions {
  readonly mechanism?: readonly string[];
  readonly json?: boolean;
  readonly seed?: string;
  readonly timeLimit?: number;
}

export async function compare(path: string, options: Options): Promise<void> {
  const scenario = await loadScenario(path, options);
  const line = new StatusLine();
  if (scenario.bidders.some(({ strategy = "truthful" }) => strategy !== "truthful")) {
    line.say("candor: note: every bidder tells the truth in a comparison; `candor tournament` plays strategies.");
  }
  const comparison = await compareMechanisms(scenario, {
    mechanisms: await mechanismsOf(options.mechanism),
    settings: tuningOf(options),
    seed: options.seed,
    timeLimit: options.timeLimit,
    onProgress: (subject, queries) => {
      if (subject === "best") line.say("Looking for the best outcome, with the valuations in the open.");
      else line.update(() => `Running ${subject}: ${counted(queries, "value")} asked`);
    },
  }).finally(() => line.clear());
  if (options.json) printJson(comparison);
  else console.log(formatComparison(comparison));
}
