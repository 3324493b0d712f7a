// The log of an auction or a class: a signature, then binary entries.
import { InputError, printable } from "#support";
import { checksumOf, type Position, type Seal } from "./seal.js";

const HEAD_BYTES = 8;
const CHECKSUM_BYTES = 32;

/**
 * The payload's length and its complement, the payload, and the checksum. Each checksum covers the one before, so
 * entries cannot be removed or swapped either.
 */
export function sealFrames(signature: Buffer): Seal {
  return (payload, after) => {
    const head = Buffer.alloc(HEAD_BYTES);
    head.writeInt32LE(payload.length, 0);
    head.writeInt32LE(~payload.length, 4);
    const checksum = checksumOf(after?.checksum ?? signature, payload);
    return { bytes: Buffer.concat([...(after ? [] : [signature]), head, payload, checksum]), checksum };
  };
}

function frameAt(bytes: Buffer, { length: at, checksum: previous }: Position): [Buffer, Position] | undefined {
  const size = declaredSize(bytes, at);
  if (size === undefined || at + HEAD_BYTES + size + CHECKSUM_BYTES > bytes.length) return undefined;
  const end = at + HEAD_BYTES + size;
  const payload = bytes.subarray(at + HEAD_BYTES, end);
  const checksum = bytes.subarray(end, end + CHECKSUM_BYTES);
  if (!checksumOf(previous, payload).equals(checksum)) return undefined;
  return [payload, { length: end + CHECKSUM_BYTES, checksum }];
}

function declaredSize(bytes: Buffer, at: number): number | undefined {
  if (at + HEAD_BYTES > bytes.length) return undefined;
  const size = bytes.readInt32LE(at);
  return size > 0 && bytes.readInt32LE(at + 4) === ~size ? size : undefined;
}

/**
 * What follows the sound entries. `cut`: an entry that breaks off. `garbled`: bytes that are no entry, with nothing
 * sound after them, as a power cut can leave. `damaged`: a flaw with sound entries after it, which no crash explains.
 */
export type Tail = "none" | "cut" | "garbled" | "damaged";

function tailFrom(bytes: Buffer, start: number): Tail {
  if (start === bytes.length) return "none";
  const size = start + HEAD_BYTES > bytes.length ? 0 : declaredSize(bytes, start);
  if (size !== undefined && start + HEAD_BYTES + size + CHECKSUM_BYTES > bytes.length) return "cut";
  for (let at = start + CHECKSUM_BYTES; at < bytes.length; at++) {
    // Two sound heads in a row, or one that ends the file, do not come about by chance.
    const next = at + HEAD_BYTES + (declaredSize(bytes, at) ?? Number.NaN) + CHECKSUM_BYTES;
    if (next === bytes.length || (next < bytes.length && declaredSize(bytes, next) !== undefined)) return "damaged";
  }
  return "garbled";
}

/**
 * `kind` is as in "an auction". Refuses another kind of file, and a later version of this kind. There are no payloads
 * where a crash cut the log off before its first entry was whole.
 */
export function readFrames(path: string, bytes: Buffer, signature: Buffer, kind: string) {
  if (!signature.subarray(0, bytes.length).equals(bytes.subarray(0, signature.length))) {
    const version = new RegExp(`^${String(signature).replace(/\d+/, "(\\d+)")}`).exec(bytes.toString("latin1", 0, 32));
    const what = version
      ? `a record of version ${version[1]}, which needs a later Candor`
      : `not the record of ${kind}`;
    throw new InputError(`${printable(path)} is ${what}.`);
  }
  const payloads: Buffer[] = [];
  let sound: Position = { length: signature.length, checksum: signature };
  for (let frame = frameAt(bytes, sound); frame; frame = frameAt(bytes, sound)) {
    payloads.push(frame[0]);
    sound = frame[1];
  }
  return { payloads, sound, tail: tailFrom(bytes, sound.length) };
}
