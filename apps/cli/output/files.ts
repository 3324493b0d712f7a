import { accessSync, constants, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { causeOf, InputError, printable } from "#support";
import { checkReplaceable } from "../../web/report/replaceable.js";

export interface OutputOptions {
  readonly csv?: string;
  readonly report?: string;
  readonly record?: string;
}

function checkWritable(path: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error("it is a folder");
    accessSync(existing ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw new InputError(`Cannot write ${printable(path)}: ${causeOf(error)}.`);
  }
}

/** Finds out before a study, not after it, that a file cannot be written or would replace another. */
export function checkOutputs({ csv, report, record }: OutputOptions, inputs: readonly (string | undefined)[]): void {
  const taken = new Set(inputs.map((path) => path && resolve(path)));
  for (const path of [record, csv, report].filter((given) => given !== undefined)) {
    if (taken.has(resolve(path))) throw new InputError(`${printable(path)} is named twice; it would be overwritten.`);
    taken.add(resolve(path));
    checkWritable(path);
  }
  if (report !== undefined) checkReplaceable(report, "--report");
}
