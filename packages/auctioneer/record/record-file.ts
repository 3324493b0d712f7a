import {
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readFileSync,
  rmSync,
  writeSync,
} from "node:fs";
import type { Server } from "node:net";
import { dirname } from "node:path";
import { causeOf, codeOf, InputError, printable } from "#support";
import { beginningAfter, frameOf, type Position, SIGNATURE } from "./framing.js";
import { lockFile } from "./lock.js";

const OWNER_ONLY = 0o600;

type Mode = "create" | "resume";

function openDescriptor(path: string, mode: Mode): number {
  const { O_RDWR, O_CREAT, O_EXCL } = constants;
  const shown = printable(path);
  try {
    // Not for appending: Windows refuses to truncate a file that was opened so.
    return openSync(path, O_RDWR | (mode === "create" ? O_CREAT | O_EXCL : 0), OWNER_ONLY);
  } catch (error) {
    if (codeOf(error) === "EEXIST") {
      throw new InputError(`${shown} exists already. Add --resume to go on from it, or choose another file.`);
    }
    const message = `Cannot ${mode} the record ${shown}: ${causeOf(error)}.`;
    throw codeOf(error) === "ENOSPC" ? new Error(message) : new InputError(message);
  }
}

function writeAt(descriptor: number, bytes: Uint8Array, offset: number): void {
  for (let done = 0; done < bytes.length; ) done += writeSync(descriptor, bytes, done, undefined, offset + done);
}

/** Makes a new file's name durable. Not every system can. */
function syncFolderOf(path: string): void {
  let folder: number | undefined;
  try {
    folder = openSync(dirname(path), "r");
    fsyncSync(folder);
  } catch {
    // The file's own contents are synced all the same.
  } finally {
    if (folder !== undefined) closeSync(folder);
  }
}

/** A record on disk, which this process alone appends to. */
export class RecordFile {
  readonly #path: string;
  readonly #mode: Mode;
  readonly #descriptor: number;
  readonly #lock: Server;
  /** Undefined while the file is empty. */
  #position?: Position;

  private constructor(path: string, mode: Mode, descriptor: number, lock: Server) {
    [this.#path, this.#mode, this.#descriptor, this.#lock] = [path, mode, descriptor, lock];
  }

  static async open(path: string, mode: Mode): Promise<RecordFile> {
    const descriptor = openDescriptor(path, mode);
    const isFile = fstatSync(descriptor).isFile();
    const lock = isFile && (await lockFile(descriptor));
    if (lock) return new RecordFile(path, mode, descriptor, lock);
    closeSync(descriptor);
    throw new InputError(`${printable(path)} is ${isFile ? "being written by another process" : "not a plain file"}.`);
  }

  read(): Buffer {
    return readFileSync(this.#descriptor);
  }

  /** Cuts off a torn last write. */
  continueFrom(position: Position | undefined): void {
    this.#position = position;
    const { size, mode } = fstatSync(this.#descriptor);
    if (size !== (position?.length ?? 0)) ftruncateSync(this.#descriptor, position?.length);
    // A copy of a record may have become readable to others.
    if (this.#mode === "resume" && (mode & 0o077) !== 0) fchmodSync(this.#descriptor, OWNER_ONLY);
  }

  /** A failed write leaves a torn last entry at worst, which resuming cuts off. */
  append(payload: Uint8Array, isDurable: boolean, signature: Buffer = SIGNATURE): void {
    const before = this.#position;
    const { bytes, position } = frameOf(payload, before ?? beginningAfter(signature));
    // The lock does not reach other containers or machines that share the disk.
    if (fstatSync(this.#descriptor).size !== (before?.length ?? 0)) {
      throw new Error(`Another process has changed the record ${printable(this.#path)}, so this one stops.`);
    }
    try {
      writeAt(this.#descriptor, before ? bytes : Buffer.concat([signature, bytes]), before?.length ?? 0);
      if (isDurable) fsyncSync(this.#descriptor);
    } catch (error) {
      const advice = before ? " What it holds is sound: mend that, and run again with --resume." : "";
      throw new Error(`Cannot write the record ${printable(this.#path)}: ${causeOf(error)}.${advice}`);
    }
    if (!before) syncFolderOf(this.#path);
    this.#position = position;
  }

  /** With `isUnused`, a file that we made is removed, so that it does not stand in the way of the next try. */
  close(isUnused = false): void {
    closeSync(this.#descriptor);
    if (isUnused && this.#mode === "create") rmSync(this.#path, { force: true });
    this.#lock.close();
  }
}
