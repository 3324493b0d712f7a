// The log of a tournament or an experiment: JSON Lines, each object with a checksum as its last field.
import { checksumOf, type Position, type Seal } from "./seal.js";

const SEALED = /^(.*),"checksum":"([0-9a-f]{64})"\}$/s;
const NOTHING = new Uint8Array(0);

/** A checksum covers its own line and the first. The others do not depend on each other, so one can be deleted. */
export const sealLine: Seal = (payload, after) => {
  const own = checksumOf(after?.checksum ?? NOTHING, payload);
  const bytes = Buffer.concat([payload.subarray(0, -1), Buffer.from(`,"checksum":"${own.toString("hex")}"}\n`)]);
  return { bytes, checksum: after?.checksum ?? own };
};

/**
 * Each line's text, or undefined where it is not as it was written. A last line without its newline was torn by a
 * crash, and is left out. Lines before the first checksum are those of Candor 0.1, which wrote none.
 */
export function readLines(bytes: Buffer): { texts: (string | undefined)[]; sound?: Position } {
  const length = bytes.lastIndexOf("\n") + 1;
  const lines = new TextDecoder().decode(bytes.subarray(0, length)).split("\n").slice(0, -1);
  let first: Uint8Array | undefined;
  let isSealed = false;
  const texts = lines.map((line) => {
    const [, start, stated] = SEALED.exec(line.trim()) ?? [];
    const text = stated ? `${start}}` : line.trim();
    const checksum = checksumOf(first ?? NOTHING, Buffer.from(text));
    first ??= checksum;
    // Only a line that had a checksum ends with its engine.
    isSealed ||= stated !== undefined || /"engine":"[^"]*"\}$/.test(text);
    return !isSealed || text === "" || stated === checksum.toString("hex") ? text : undefined;
  });
  return { texts, sound: first && { length, checksum: first } };
}
