import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { codeOf, InputError, messageOf } from "#support";
import { checkFileSize } from "./text/decode.js";
import { fileError } from "./text/source.js";

const STANDARD_INPUT = "-";

const CAUSES = new Map([
  ["ENOENT", "no such file."],
  ["ENOTDIR", "no such file."],
  ["EISDIR", "this is a folder, not a file."],
  ["EACCES", "no permission to read this file."],
]);

export function displayName(path: string): string {
  return path === STANDARD_INPUT ? "standard input" : path;
}

function readSome(file: number, buffer: Uint8Array): number {
  for (;;) {
    try {
      return readSync(file, buffer);
    } catch (error) {
      // A pipe that does not block has nothing for us yet.
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

/** In pieces, since a pipe or a device does not tell its size, and may have no end. */
function readAll(file: number, name: string): Uint8Array {
  checkFileSize(fstatSync(file).size, name);
  const buffer = Buffer.allocUnsafe(2 ** 20);
  const pieces: Buffer[] = [];
  let total = 0;
  for (let count = readSome(file, buffer); count > 0; count = readSome(file, buffer)) {
    total += count;
    checkFileSize(total, name);
    pieces.push(Buffer.from(buffer.subarray(0, count)));
  }
  return Buffer.concat(pieces);
}

/** A file's bytes, or for `-` those of standard input. */
export function readBytes(path: string): Uint8Array {
  const name = displayName(path);
  try {
    if (path === STANDARD_INPUT) return readAll(0, name);
    const file = openSync(path, "r");
    try {
      return readAll(file, name);
    } finally {
      closeSync(file);
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (codeOf(error) === "ENOENT" && /^(\.[/\\])?examples[/\\]/.test(path)) {
      throw fileError(name, "no such file. To copy the manual's examples here, run: candor examples");
    }
    throw fileError(name, CAUSES.get(codeOf(error)) ?? `cannot be read (${codeOf(error) || messageOf(error)}).`);
  }
}
