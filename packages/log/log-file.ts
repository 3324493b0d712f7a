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
import { lockFile } from "./lock.js";
import type { Position, Seal } from "./seal.js";

/** A record holds the seed, which gives away every draw. */
const OWNER_ONLY = 0o600;
/** A power cut can cost the entries of this long. A crash costs none. */
const SYNC_MS = 1000;

type Mode = "create" | "resume";

export function existsAlready(path: string): InputError {
  return new InputError(`${printable(path)} exists already. Add --resume to go on from it, or choose another file.`);
}

function openDescriptor(path: string, mode: Mode): number {
  const { O_RDWR, O_CREAT, O_EXCL } = constants;
  try {
    // Not for appending: Windows refuses to truncate a file that was opened so.
    return openSync(path, O_RDWR | (mode === "create" ? O_CREAT | O_EXCL : 0), OWNER_ONLY);
  } catch (error) {
    if (codeOf(error) === "EEXIST") throw existsAlready(path);
    const message = `Cannot ${mode} the record ${printable(path)}: ${causeOf(error)}.`;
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

/** The record of an auction, class, tournament or experiment on disk, which this process alone appends to. */
export class LogFile {
  /** Undefined while the file is empty. */
  #position?: Position;
  #syncedAt = Number.NEGATIVE_INFINITY;
  #isSynced = true;

  private constructor(
    private readonly path: string,
    private readonly mode: Mode,
    private readonly seal: Seal,
    private readonly descriptor: number,
    private readonly lock: Server,
  ) {}

  static async open(path: string, mode: Mode, seal: Seal): Promise<LogFile> {
    const descriptor = openDescriptor(path, mode);
    const isFile = fstatSync(descriptor).isFile();
    const lock = isFile && (await lockFile(descriptor));
    if (lock) return new LogFile(path, mode, seal, descriptor, lock);
    closeSync(descriptor);
    throw new InputError(`${printable(path)} is ${isFile ? "being written by another process" : "not a plain file"}.`);
  }

  read(): Buffer {
    return readFileSync(this.descriptor);
  }

  /** Cuts off a torn last write. */
  continueFrom(position: Position | undefined): void {
    this.#position = position;
    const { size, mode } = fstatSync(this.descriptor);
    if (size !== (position?.length ?? 0)) ftruncateSync(this.descriptor, position?.length);
    // A copy of a record may have become readable to others.
    if (this.mode === "resume" && (mode & 0o077) !== 0) fchmodSync(this.descriptor, OWNER_ONLY);
  }

  /** A failed write leaves a torn last entry at worst, which resuming cuts off. */
  append(payload: Uint8Array, isDurable: boolean): void {
    const before = this.#position;
    const length = before?.length ?? 0;
    const { bytes, checksum } = this.seal(payload, before);
    // The lock does not reach other containers or machines that share the disk.
    if (fstatSync(this.descriptor).size !== length) {
      throw new Error(`Another process has changed the record ${printable(this.path)}, so this one stops.`);
    }
    try {
      writeAt(this.descriptor, bytes, length);
      this.#isSynced = false;
      if (isDurable || performance.now() - this.#syncedAt > SYNC_MS) this.#sync();
    } catch (error) {
      const advice = before ? " What it holds is sound: mend that, and run again with --resume." : "";
      throw new Error(`Cannot write the record ${printable(this.path)}: ${causeOf(error)}.${advice}`);
    }
    if (!before) syncFolderOf(this.path);
    this.#position = { length: length + bytes.length, checksum };
  }

  /** With `isUnused`, a file that we made is removed, so that it does not stand in the way of the next try. */
  close(isUnused = false): void {
    try {
      if (!this.#isSynced) this.#sync();
    } finally {
      closeSync(this.descriptor);
      if (isUnused && this.mode === "create") rmSync(this.path, { force: true });
      this.lock.close();
    }
  }

  #sync(): void {
    [this.#isSynced, this.#syncedAt] = [true, performance.now()];
    fsyncSync(this.descriptor);
  }
}
