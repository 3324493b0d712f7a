import { isDeepStrictEqual } from "node:util";
import { LogFile, sealFrames } from "#log";
import { ownOf, resolveSettings } from "#mechanism";
import { checkCapacity } from "#mechanism/capacity.js";
import { InputError, printable } from "#support";
import { Transcript } from "./conduct/transcript.js";
import { type AuctionOptions, checkOptions, itemsOf } from "./inputs.js";
import { ENGINE_VERSION, SIGNATURE } from "./record/entries.js";
import { mismatchOf, needOfCode } from "./record/own-code.js";
import { parseRecord, type StoredAuction } from "./record/parse.js";
import { RecordStore } from "./record/record-store.js";

/** What a caller that brings its own bidders knows about them beforehand. */
export interface KnownBidders {
  readonly names: readonly string[];
  /** A hash of their valuations. */
  readonly market?: string;
}

/** Why a record cannot go on under these options. */
function conflictOf(stored: StoredAuction, options: AuctionOptions, known?: KnownBidders): string | undefined {
  const { terms, seats, outcome, decision } = stored.transcript;
  if (!outcome && stored.engine > ENGINE_VERSION) {
    return `it was begun by Candor ${printable(stored.release)}, which is later than this one. Resume it with that`;
  }
  if (!isDeepStrictEqual(terms.items, itemsOf(options.items))) return "it is of an auction of other items";
  const names = seats?.map(({ name }) => name);
  if (known && names && !isDeepStrictEqual(names, known.names)) return "it is of an auction among other bidders";
  if (known && stored.transcript.unrevealed().length > 0) {
    return "its bidders have yet to reveal their nonces. Resume it with candor auctioneer";
  }
  if (known?.market && terms.market && known.market !== terms.market) return "its bidders had other valuations";
  if (options.seed !== undefined && options.seed !== terms.seed) return "it has another seed. Leave out --seed";
  const own = ownOf(options.settings);
  const mismatch = own && mismatchOf(terms.settings, own);
  if (mismatch) return mismatch;
  if (!own && terms.settings.guarantee !== undefined && !outcome && !decision) return needOfCode(terms.settings);
  const held = new Map(Object.entries(terms.settings));
  for (const [key, value] of Object.entries(options.settings ?? {})) {
    if (value === undefined || value === own || isDeepStrictEqual(value, held.get(key))) continue;
    if (key === "set") return "it has other values of --set. Leave that out";
    const flag = `--${key.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)}`;
    return `it has ${held.has(key) ? `${flag} ${held.get(key)}` : `no ${flag}`}, not ${value}. Leave out ${flag}`;
  }
  return undefined;
}

/** A new transcript, or with `resume` the one that the record holds. Close its store when done. */
export async function openTranscript(
  options: AuctionOptions,
  bidderCount: number,
  known?: KnownBidders,
): Promise<Transcript> {
  checkOptions(options);
  const { seed, record: path, resume } = options;
  const begin = (): Transcript => {
    const settings = resolveSettings(options.settings, bidderCount);
    const items = itemsOf(options.items);
    checkCapacity(settings, bidderCount, items.length);
    return new Transcript({
      items,
      settings,
      seed,
      market: known?.market,
      ...(seed === undefined && { takesNonces: true }),
    });
  };
  const own = ownOf(options.settings);
  if (path === undefined) return Object.assign(begin(), { own });

  const fresh = resume ? undefined : begin();
  const file = await LogFile.open(path, resume ? "resume" : "create", sealFrames(SIGNATURE));
  try {
    // A record that was cut off within its first entry holds nothing, and begins anew.
    const stored = resume ? parseRecord(path, file.read()) : undefined;
    const conflict = stored && conflictOf(stored, options, known);
    if (conflict) throw new InputError(`Cannot resume ${printable(path)}: ${conflict}.`);
    const transcript = fresh ?? stored?.transcript ?? begin();
    file.continueFrom(stored?.sound);
    const store = new RecordStore(file);
    if (!stored) store.opened(transcript.terms);
    else if (stored.engine !== ENGINE_VERSION && !transcript.outcome && !transcript.decision) store.resumed();
    return Object.assign(transcript, { store, own });
  } catch (error) {
    file.close(true);
    throw error;
  }
}
