import { experimentCsv } from "#studies/experiment/rows.js";
import { readExperimentRecord } from "#studies/experiment/store.js";
import { resultOf } from "#studies/experiment/summary.js";
import { counted, InputError, printable } from "#support";
import type { Report } from "../report/report.js";

export function reportOfExperiment(path: string): Report {
  const { stored, finished } = readExperimentRecord(path);
  if (finished.size === 0)
    throw new InputError(`Cannot report ${printable(path)}: it has no rows yet. Go on with --resume.`);
  const result = resultOf(stored, finished);
  const planned = stored.markets.length * stored.repeats;
  const caveat = `The experiment is unfinished: these figures are of ${finished.size} of its ${counted(planned, "market")}.`;
  return { kind: "experiment", result, csv: experimentCsv(result), ...(finished.size < planned && { caveat }) };
}
