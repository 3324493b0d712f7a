import { accessSync, chmodSync, constants, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { startOfLog } from "#log/read.js";
import { causeOf, InputError, printable } from "#support";

const OWNER_ONLY = 0o600;

function writing(path: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw new InputError(`Cannot write ${printable(path)}: ${causeOf(error)}.`);
  }
}

export function checkWritable(path: string): void {
  writing(path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error("it is a folder");
    accessSync(existing ? path : dirname(path), constants.W_OK);
  });
}

/** Refuses to destroy a file that does not begin as the new one will: the record itself, say, under any name. */
function checkReplaceable(path: string, beginning: string, flag: string, what: string): void {
  checkWritable(path);
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing?.isFile() || existing.size === 0) return;
  if (startOfLog(path, Buffer.byteLength(beginning)).toLowerCase() === beginning.toLowerCase()) return;
  throw new InputError(`${printable(path)} exists and ${what}, so it stays. Name another with ${flag}.`);
}

export const checkPageTarget = (path: string, flag: string): void =>
  checkReplaceable(path, "<!doctype html", flag, "is no web page");

export const checkCsvTarget = (path: string, csv: string, flag: string): void =>
  checkReplaceable(path, csv.slice(0, csv.indexOf("\n")), flag, "holds other data");

export function writeOutput(path: string, text: string, isPrivate = true): void {
  writing(path, () => {
    // `mode` counts only for a new file. A device, such as /dev/stdout, keeps its own.
    if (isPrivate && statSync(path, { throwIfNoEntry: false })?.isFile()) chmodSync(path, OWNER_ONLY);
    writeFileSync(path, text, isPrivate ? { mode: OWNER_ONLY } : {});
  });
}
