import { accessSync, constants, statSync } from "node:fs";
import { dirname } from "node:path";
import { causeOf, InputError, printable } from "#support";
import { holdsOtherData } from "./replaceable.js";
import { writeForOwner } from "./write-report.js";

const failure = (path: string, error: unknown): InputError =>
  new InputError(`Cannot write ${printable(path)}: ${causeOf(error)}.`);

/** Refuses a file that cannot be written, or that holds anything but a table with the columns of `csv`. */
export function checkCsvTarget(path: string, csv: string, flag: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error("it is a folder");
    accessSync(existing ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw failure(path, error);
  }
  if (!holdsOtherData(path, csv.slice(0, csv.indexOf("\n")))) return;
  throw new InputError(`${printable(path)} exists and holds other data, so it stays. Name another with ${flag}.`);
}

export function writeCsv(path: string, csv: string): void {
  try {
    writeForOwner(path, csv);
  } catch (error) {
    throw failure(path, error);
  }
}
