import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { causeOf, InputError, printable } from "#support";

/** A log may be read while it is being written. */
export function readLog(path: string): Buffer {
  try {
    const stats = statSync(path);
    if (stats.isFile()) return readFileSync(path);
    throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a plain file");
  } catch (error) {
    throw new InputError(`Cannot read ${printable(path)}: ${causeOf(error)}.`);
  }
}

/** Enough to tell what kind of log it is, which may be large. Empty where there is no such file. */
export function startOfLog(path: string, bytes = 64): string {
  try {
    if (!statSync(path).isFile()) return "";
    const [start, file] = [Buffer.alloc(bytes), openSync(path, "r")];
    const length = readSync(file, start);
    closeSync(file);
    return start.toString("utf8", 0, length);
  } catch {
    return "";
  }
}
