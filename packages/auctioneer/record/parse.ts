import { isDeepStrictEqual } from "node:util";
import { type Position, readFrames, type Tail } from "#log";
import { resolveSettings } from "#mechanism";
import { checkValues, decode, unpackValues } from "#protocol";
import { InputError, printable } from "#support";
import { bindsSeedOnly } from "../conduct/commitment.js";
import { Transcript } from "../conduct/transcript.js";
import type { AuctionResult } from "../result.js";
import {
  ENGINE_VERSION,
  type Entry,
  entrySchema,
  SIGNATURE,
  storedDecisionSchema,
  storedResultSchema,
} from "./entries.js";

/** A record that is not as it was written. */
export class DamagedRecord extends InputError {
  readonly flaw: string;

  constructor(path: string, flaw: string) {
    super(`${printable(path)} is damaged or was altered: ${flaw}.`);
    this.flaw = flaw;
  }
}

export interface StoredAuction {
  readonly transcript: Transcript;
  /** The engine, and the version of Candor, that decided it or last went on with it. */
  readonly engine: number;
  readonly release: string;
  readonly sound: Position;
  readonly tail: Tail;
}

/** Returns false for an entry that cannot stand where it does. */
function apply(transcript: Transcript, entry: Entry): boolean {
  const isRunning = transcript.seats !== undefined && !transcript.outcome;
  if (entry.type === "resumed") return !transcript.outcome && !transcript.decision;
  if (entry.type === "opened" || (entry.type === "started" ? transcript.seats : !isRunning)) return false;
  switch (entry.type) {
    case "started": {
      const { seats, salt = transcript.commitment.salt, commitment: hash = transcript.commitment.hash } = entry;
      // Only engine 1 may leave the seats unbound, and it committed in its first entry.
      if (entry.salt !== undefined && bindsSeedOnly({ salt, hash })) return false;
      transcript.start(seats, { salt, hash });
      return new Set(seats.map(({ name }) => name)).size === seats.length;
    }
    case "revealed":
      return (
        transcript.unrevealed().some(({ seat }) => seat === entry.bidder) &&
        transcript.reveal(entry.bidder, entry.nonce)
      );
    case "decided": {
      const isFirst = !transcript.decision;
      transcript.decide(JSON.parse(entry.result));
      const names = storedDecisionSchema.parse(transcript.decision).bidders.map(({ name }) => name);
      return (
        isFirst &&
        isDeepStrictEqual(
          names,
          transcript.remaining().map(({ name }) => name),
        )
      );
    }
    case "answers":
      return entry.bidders.every((bidder, index) => {
        const values = unpackValues(entry.values[index]);
        checkValues(values, values.length);
        return transcript.ledgers[bidder]?.restore(entry.queries[index], values);
      });
    case "dropped": {
      const { name, code, reason } = entry;
      const wasIn = transcript.remaining().some((ledger) => ledger.name === name);
      transcript.drop({ name, code, reason });
      return wasIn && !transcript.decision;
    }
    case "finished": {
      const result: AuctionResult = JSON.parse(entry.result);
      transcript.outcome = { result, digests: entry.digests };
      return storedResultSchema.safeParse(result).success && entry.digests.length === transcript.ledgers.length;
    }
  }
}

/** Undefined where not even the first entry is whole. It needs no mechanism, so it reads any engine's record. */
export function parseRecord(path: string, bytes: Buffer): StoredAuction | undefined {
  const { payloads, sound, tail } = readFrames(path, bytes, SIGNATURE, "an auction");
  if (tail === "damaged") throw new DamagedRecord(path, `the entry at byte ${sound.length} fails its checksum`);

  let stored: StoredAuction | undefined;
  const take = (entry: Entry): boolean => {
    if (stored && entry.type === "resumed") stored = { ...stored, engine: entry.engine, release: entry.release };
    if (stored) return apply(stored.transcript, entry);
    if (entry.type !== "opened") return false;
    const { engine, release, commitment, items, seed, salt, nonce = salt, market, takesNonces } = entry;
    if (nonce === undefined) return false;
    // As they were stored, since the commitment covers them. A later engine may have settings that we do not know.
    const settings = JSON.parse(entry.settings);
    if (engine <= ENGINE_VERSION) resolveSettings(settings);
    const transcript = new Transcript({ items, seed, nonce, market, takesNonces, settings });
    if (engine === 1 && salt !== undefined && commitment !== undefined)
      transcript.commitment = { salt, hash: commitment };
    stored = { transcript, engine, release, sound, tail };
    return true;
  };
  const isSound = (payload: Buffer): boolean => {
    try {
      return take(entrySchema.parse(decode(payload)));
    } catch {
      return false;
    }
  };
  const flawed = payloads.findIndex((payload) => !isSound(payload));
  if (flawed >= 0) throw new DamagedRecord(path, `entry ${flawed + 1} is not one that Candor writes`);
  return stored;
}
