import { isDeepStrictEqual } from "node:util";
import { type LoadedMechanism, resolveSettings } from "#mechanism";
import { termsBytes } from "#protocol";
import { InputError, printable, quote } from "#support";
import { bindsSeedOnly, commitTo, hashOf } from "../conduct/commitment.js";
import { award, decide } from "../conduct/decide.js";
import { sha256 } from "../conduct/hashes.js";
import type { Transcript } from "../conduct/transcript.js";
import type { AuctionEvent } from "../events.js";
import type { AuctionResult } from "../result.js";
import { ENGINE_VERSION } from "./entries.js";
import { mismatchOf, needOfCode } from "./own-code.js";
import { DamagedRecord, type StoredAuction } from "./parse.js";
import { type AuctionRecord, loadRecord, recordOf } from "./read-record.js";

export interface VerifyOptions {
  /** The commitment that a bidder was given. */
  readonly commitment?: string;
  /** The digest that a bidder was given. */
  readonly digest?: string;
  /** Its name. The digest and the nonce must then be that seat's, and the commitment must bind the seats. */
  readonly name?: string;
  /** The hash of the items and settings that it was told. */
  readonly terms?: string;
  /** The nonce that it revealed. */
  readonly nonce?: string;
  /** The code of a mechanism of one's own, without which its record is not replayed. */
  readonly mechanism?: LoadedMechanism;
  /** Gets the drops, then the events of the run that decided the auction. */
  onEvent?(event: AuctionEvent): void;
}

export type Verdict =
  | { readonly status: "valid"; readonly record: AuctionRecord; readonly result: AuctionResult }
  | {
      /** With the last two, all checks pass but the replay. It needs the release that wrote the record, or `mechanism`. */
      readonly status: "invalid" | "unfinished" | "other-engine" | "needs-mechanism";
      readonly reason: string;
      /** Absent where the file is too damaged to read. */
      readonly record?: AuctionRecord;
    };

/** Both of these releases call themselves 0.1.0. */
const FIRST_COMMITS = new Map([
  [1, "0bb8c27"],
  [2, "810bc71"],
]);

class MissingAnswer extends Error {}

/** The checks that hold whatever the engine. */
function flawInHashes({ transcript }: StoredAuction): string | undefined {
  const { terms, seats = [], ledgers, outcome, commitment } = transcript;
  if (hashOf({ ...commitment, seed: terms.seed }) !== commitment.hash)
    return "its seed is not the one that it commits to";
  if (!bindsSeedOnly(commitment) && commitTo(terms, seats).salt !== commitment.salt) {
    return "its items, settings or seats are not those that it commits to";
  }
  if (!outcome) return undefined;
  const changed = ledgers.find((ledger, seat) => ledger.digest() !== outcome.digests[seat]);
  if (changed) return `the answers of ${quote(changed.name)} do not match their digest`;
  const [silent] = transcript.unrevealed();
  return silent && `it leaves out the nonce that ${quote(silent.name)} pledged`;
}

/** Holds the record against what a bidder kept. */
function flawInReceipt(record: AuctionRecord, held: VerifyOptions): string | undefined {
  const { commitment, terms, digest, name, nonce } = held;
  if (commitment !== undefined && commitment.toLowerCase() !== record.commitment) {
    return "its commitment is not the one that you hold";
  }
  if (terms !== undefined && terms.toLowerCase() !== sha256(termsBytes(record.items, record.settings))) {
    return "its items or settings are not those that you were told";
  }
  if ((name ?? nonce) !== undefined && (record.bindsSeedOnly || record.engine === 1)) {
    return "it claims engine 1, whose commitment binds neither seats nor nonces";
  }
  const seats = record.bidders.filter((bidder) => name === undefined || bidder.name === name);
  if (name !== undefined && seats.length === 0) return `it has no bidder called ${quote(name)}`;
  if (!record.result) return undefined;
  if (terms !== undefined && record.dropped.some((dropped) => dropped.name === name)) {
    return "it says that you were dropped, although you were given an outcome";
  }
  const owners = seats.filter((bidder) => digest === undefined || bidder.digest === digest.toLowerCase());
  if (digest !== undefined && owners.length === 0) {
    return name === undefined
      ? "no bidder's answers have the digest that you hold"
      : `the answers of ${quote(name)} do not have the digest that you hold`;
  }
  if (nonce !== undefined && !owners.some((bidder) => bidder.nonce === nonce.toLowerCase())) {
    return "its draw did not use the nonce that you hold";
  }
  return undefined;
}

async function flawInReplay(
  transcript: Transcript,
  stored: AuctionResult,
  onEvent: VerifyOptions["onEvent"],
): Promise<string | undefined> {
  const { dropped } = transcript;
  for (const drop of dropped) onEvent?.({ type: "dropped", ...drop });
  onEvent?.({ type: "started", bidders: transcript.remaining().map(({ name }) => name) });
  const ask = async (name: string): Promise<void> => {
    throw new MissingAnswer(`the replay asks ${quote(name)} something to which it holds no answer`);
  };
  try {
    const decided = await award(transcript, await decide(transcript, { ask, onEvent }), ask);
    // Older records count only the run after the last drop.
    const inLastRun = decided.cost.queries;
    const queries = stored.cost.queries === inLastRun ? inLastRun : transcript.valuesAsked(inLastRun);
    // Bytes and seconds are measurements, which no replay can repeat.
    const cost = { ...stored.cost, ...decided.cost, queries };
    // Release 0.1 did not count each bidder's queries.
    const isCounted = stored.bidders.some((bidder) => bidder.queries !== undefined);
    const bidders = decided.bidders.map((bidder) => (isCounted ? bidder : { ...bidder, queries: undefined }));
    const replayed = JSON.parse(JSON.stringify({ ...decided, bidders, cost, dropped }));
    // Engine 1 stated no basis, and its record is no worse for that.
    const fields = Object.keys({ ...replayed, ...stored }).filter((field) => field !== "basis" || field in stored);
    const differing = fields.find((field) => !isDeepStrictEqual(replayed[field], Reflect.get(stored, field)));
    return differing && `its answers lead to another outcome than it states (in ${quote(differing)})`;
  } catch (error) {
    if (error instanceof MissingAnswer) return error.message;
    if (error instanceof InputError) return `the mechanism refuses it (${error.message})`;
    throw error;
  }
}

async function judge(stored: StoredAuction, options: VerifyOptions): Promise<Verdict> {
  const record = recordOf(stored);
  const { result, engine, release } = record;
  const flaw = flawInHashes(stored) ?? flawInReceipt(record, options);
  if (flaw) return { status: "invalid", reason: flaw, record };
  if (!result) return { status: "unfinished", reason: "it ends before the outcome", record };
  const { mechanism } = options;
  if (mechanism !== undefined) {
    resolveSettings({ mechanism });
    const mismatch = mismatchOf(record.settings, mechanism);
    if (mismatch) throw new InputError(`Cannot replay the record: ${mismatch}.`);
    stored.transcript.own = mechanism;
  } else if (record.settings.guarantee !== undefined) {
    return { status: "needs-mechanism", reason: needOfCode(record.settings), record };
  }

  // Most changes to a solver leave some auctions as they were, so another engine's record is tried too.
  const reason = await flawInReplay(stored.transcript, result, options.onEvent);
  if (reason && engine === ENGINE_VERSION) return { status: "invalid", reason, record };
  if (reason) {
    const commit = FIRST_COMMITS.get(engine);
    const writer = `Candor ${printable(release)} (engine ${engine}${commit ? `, commit ${commit}` : ""})`;
    return { status: "other-engine", reason: `${writer} wrote it, and only that solver can replay it`, record };
  }
  options.onEvent?.({ type: "finished", result });
  return { status: "valid", record, result };
}

/** Replays a record with no bidder present. Throws an `InputError` for a file that is no record at all. */
export async function verifyRecord(path: string, options: VerifyOptions = {}): Promise<Verdict> {
  try {
    return await judge(loadRecord(path), options);
  } catch (error) {
    if (error instanceof DamagedRecord) return { status: "invalid", reason: error.flaw };
    throw error;
  }
}
