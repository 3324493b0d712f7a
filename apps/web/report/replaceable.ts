import { closeSync, existsSync, openSync, readSync, statSync } from "node:fs";
import { InputError, printable } from "#support";

const DOCTYPE = "<!doctype html";

/** Whether a file is there that does not begin with `beginning`, in any letter case. */
export function holdsOtherData(path: string, beginning: string): boolean {
  if (!existsSync(path) || !statSync(path).isFile()) return false;
  const start = Buffer.alloc(Buffer.byteLength(beginning));
  const file = openSync(path, "r");
  const length = readSync(file, start);
  closeSync(file);
  return length > 0 && start.toString().toLowerCase() !== beginning.toLowerCase();
}

/** Refuses a report that would destroy anything but a web page: the record itself, say, under any name. */
export function checkReplaceable(path: string, flag: string): void {
  if (!holdsOtherData(path, DOCTYPE)) return;
  throw new InputError(`${printable(path)} exists and is no web page, so it stays. Name another with ${flag}.`);
}
