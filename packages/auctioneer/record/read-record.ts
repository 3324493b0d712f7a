import type { Item } from "#bundles";
import { readFrames, readLog } from "#log";
import type { Settings } from "#mechanism";
import { InputError, printable } from "#support";
import { bindsSeedOnly } from "../conduct/commitment.js";
import type { Answered } from "../conduct/hashes.js";
import type { AuctionResult, Dropped } from "../result.js";
import { SIGNATURE } from "./entries.js";
import { DamagedRecord, parseRecord, type StoredAuction } from "./parse.js";

export interface AuctionRecord {
  /** The version of Candor that decided it, or last went on with it. */
  readonly release: string;
  /** Records of one engine replay alike. */
  readonly engine: number;
  readonly items: readonly Item[];
  readonly settings: Settings;
  /** The auctioneer's. */
  readonly seed: string;
  /** The one that the mechanism ran on: `seed` hashed with the bidders' nonces, if there are any. */
  readonly drawSeed: string;
  /** The commitment is the hash of `SALT:SEED`. */
  readonly salt: string;
  readonly commitment: string;
  /** The commitment is of engine 1, and leaves the items, settings and seats open. */
  readonly bindsSeedOnly: boolean;
  /** All who started, with what they were asked and what they said. A digest comes with the outcome. */
  readonly bidders: readonly {
    readonly name: string;
    readonly answers: readonly Answered[];
    readonly digest?: string;
    readonly nonce?: string;
  }[];
  readonly dropped: readonly Dropped[];
  /** Absent where the auction did not finish. */
  readonly result?: AuctionResult;
}

/** Stricter than resuming, which cuts off any flawed last entry. */
export function loadRecord(path: string): StoredAuction {
  const bytes = readLog(path);
  const stored = parseRecord(path, bytes);
  if (!stored) {
    if (readFrames(path, bytes, SIGNATURE, "an auction").tail === "garbled")
      throw new DamagedRecord(path, "its first entry fails its checksum");
    throw new InputError(`${printable(path)} holds no auction: it breaks off before its first entry ends.`);
  }
  if (stored.transcript.outcome && stored.tail !== "none") throw new DamagedRecord(path, "bytes follow its outcome");
  if (stored.tail === "garbled") throw new DamagedRecord(path, "its last entry fails its checksum");
  return stored;
}

export function recordOf({ transcript, release, engine }: StoredAuction): AuctionRecord {
  const { terms, ledgers, dropped, outcome } = transcript;
  const { items, settings, seed } = terms;
  const { salt, hash: commitment } = transcript.commitment;
  const bidders = ledgers.map(({ name, answered }, seat) => ({
    name,
    answers: answered,
    digest: outcome?.digests[seat],
    ...(transcript.nonces[seat] && { nonce: transcript.nonces[seat] }),
  }));
  const opening = {
    seed,
    drawSeed: transcript.drawSeed,
    salt,
    commitment,
    bindsSeedOnly: bindsSeedOnly(transcript.commitment),
  };
  return { release, engine, items, settings, ...opening, bidders, dropped, result: outcome?.result };
}

/** Checks the checksums, but replays nothing, so it reads the record of any engine. */
export function readRecord(path: string): AuctionRecord {
  return recordOf(loadRecord(path));
}
