import { parse } from "node:path";
import type { Tuning } from "#mechanism";
import { parseKindList } from "#scenarios";
import type { Model } from "#scenarios/option-choices.js";
import { experimentCsv } from "#studies/experiment/rows.js";
import { conductExperiment, type ExperimentOptions } from "#studies/experiment/run-experiment.js";
import type { MarketJob, MarketRows } from "#studies/experiment/run-market.js";
import { checkCsvTarget } from "../../web/report/output-file.js";
import { mechanismsOf } from "../mechanism-input.js";
import { tuningOf } from "../options.js";
import { studyCountdown } from "../output/countdown.js";
import { checkOutputs, finishStudy, type OutputOptions } from "../output/files.js";
import { StatusLine } from "../output/status-line.js";
import { joinQueue } from "../queue.js";
import { loadScenario, type ScenarioOptions } from "../scenario-input.js";
import { formatExperiment } from "./format-experiment.js";

interface Flags extends Tuning, ScenarioOptions, OutputOptions, Omit<ExperimentOptions, "kinds"> {
  readonly kinds?: string;
  readonly model?: readonly Model[];
  readonly mechanism?: readonly string[];
  readonly queue?: string;
}

/** A file goes by its stem, unless another has the same. */
async function scenariosOf(paths: readonly string[], flags: Flags): Promise<ExperimentOptions["scenarios"]> {
  const stems = paths.map((path) => parse(path).name);
  const scenarios = [];
  for (const [place, path] of paths.entries()) {
    const isShared = stems.filter((stem) => stem === stems[place]).length > 1;
    scenarios.push({ ...(await loadScenario(path, flags)), name: isShared ? path : stems[place] });
  }
  return scenarios;
}

export async function experiment(paths: readonly string[], flags: Flags): Promise<void> {
  const { bidders, items, record, queue, csv } = flags;
  checkOutputs(flags, [...paths, ...(flags.mechanism ?? [])]);
  if (csv !== undefined) checkCsvTarget(csv, experimentCsv({ rows: [] }), "--csv");
  const line = new StatusLine();
  const options: ExperimentOptions = {
    ...flags,
    kinds: flags.kinds === undefined ? undefined : parseKindList(flags.kinds),
    // The files' reader takes it too.
    supply: paths.length === 0 || bidders || items ? flags.supply : undefined,
    models: flags.model,
    scenarios: await scenariosOf([...new Set(paths)], flags),
    mechanisms: await mechanismsOf(flags.mechanism),
    settings: tuningOf(flags),
    onProgress: studyCountdown(line, "auction", record),
  };
  const openQueue = queue === undefined ? undefined : () => joinQueue<MarketJob, MarketRows>(queue, line);
  const result = await conductExperiment(options, (note) => line.say(note), openQueue).finally(() => line.clear());
  const table = experimentCsv(result);
  await finishStudy({ kind: "experiment", result, csv: table }, formatExperiment(result), table, flags);
}
