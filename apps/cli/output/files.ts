import { resolve } from "node:path";
import { InputError, printable } from "#support";
import { checkPageTarget, checkWritable, writeOutput } from "../../web/report/output-file.js";
import type { Report } from "../../web/report/report.js";
import { printJson } from "./json.js";

export interface OutputOptions {
  readonly json?: boolean;
  readonly csv?: string;
  readonly report?: string;
  readonly record?: string;
}

/** Finds out before a study, not after it, that a file cannot be written or would replace another. */
export function checkOutputs({ csv, report, record }: OutputOptions, inputs: readonly (string | undefined)[]): void {
  const taken = new Set(inputs.map((path) => path && resolve(path)));
  for (const path of [record, csv, report].filter((given) => given !== undefined)) {
    if (taken.has(resolve(path))) throw new InputError(`${printable(path)} is named twice; it would be overwritten.`);
    taken.add(resolve(path));
    checkWritable(path);
  }
  if (report !== undefined) checkPageTarget(report, "--report");
}

/** Prints a study's result, as `text` or JSON, and writes the files that the flags ask for. */
export async function finishStudy(study: Report & { result: object }, text: string, csv: string, flags: OutputOptions) {
  if (flags.json) printJson(study.result);
  else console.log(text);
  if (flags.csv !== undefined) writeOutput(flags.csv, csv, false);
  if (flags.report !== undefined) (await import("../../web/report/write-report.js")).writeReport(study, flags.report);
}
