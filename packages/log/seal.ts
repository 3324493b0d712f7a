import { createHash } from "node:crypto";

/** The end of the sound part of a log, from which the next entry goes on. */
export interface Position {
  readonly length: number;
  readonly checksum: Uint8Array;
}

/** How a format stores an entry, and the checksum that the next one builds on. Nothing comes before the first. */
export type Seal = (payload: Uint8Array, after?: Position) => { bytes: Buffer; checksum: Uint8Array };

export function checksumOf(previous: Uint8Array, payload: Uint8Array): Buffer {
  return createHash("sha256").update(previous).update(payload).digest();
}
