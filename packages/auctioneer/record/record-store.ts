import type { LogFile } from "#log";
import type { MechanismResult } from "#mechanism";
import { encode, packValues } from "#protocol";
import packageJson from "../../../package.json" with { type: "json" };
import type { Commitment, Seat, Terms } from "../conduct/commitment.js";
import type { QueryReference } from "../conduct/ledger.js";
import type { AuctionResult, Dropped } from "../result.js";
import { ENGINE_VERSION, type Entry } from "./entries.js";

const FLUSH_BYTES = 2 ** 20;
const WRITER = { engine: ENGINE_VERSION, release: packageJson.version };

/** Writes a transcript's entries as they come. Answers that arrive in one turn of the event loop share a write. */
export class RecordStore {
  readonly #failure = new AbortController();
  #pending: { bidder: number; reference: QueryReference; values: Uint8Array }[] = [];
  #pendingBytes = 0;
  #isClosed = false;

  constructor(private readonly file: LogFile) {}

  /** Aborted when storing fails. */
  get signal(): AbortSignal {
    return this.#failure.signal;
  }

  opened(terms: Terms): void {
    this.#commit({ type: "opened", ...WRITER, ...terms, settings: JSON.stringify(terms.settings) });
  }

  /** For a record that another engine began. */
  resumed(): void {
    this.#commit({ type: "resumed", ...WRITER });
  }

  started(seats: readonly Seat[], { salt, hash }: Commitment): void {
    this.#commit({ type: "started", seats, salt, commitment: hash });
  }

  /** It is synced with the next entry. If it is lost before that, the bidder reveals it again. */
  revealed(bidder: number, nonce: string): void {
    this.#write({ type: "revealed", bidder, nonce }, false);
  }

  answered(bidder: number, reference: QueryReference, values: Float64Array): void {
    if (this.#pending.length === 0) setImmediate(() => this.flush());
    this.#pending.push({ bidder, reference, values: packValues(values) });
    this.#pendingBytes += values.byteLength;
    if (this.#pendingBytes >= FLUSH_BYTES) this.flush();
  }

  dropped(dropped: Dropped): void {
    this.#commit({ type: "dropped", ...dropped });
  }

  decided(decision: MechanismResult): void {
    this.#commit({ type: "decided", result: JSON.stringify(decision) });
  }

  finished(result: AuctionResult, digests: readonly string[]): void {
    this.#commit({ type: "finished", result: JSON.stringify(result), digests });
  }

  /** It does not throw: a failure shows in `signal`. */
  flush(): void {
    const pending = this.#pending;
    if (pending.length === 0) return;
    [this.#pending, this.#pendingBytes] = [[], 0];
    const bidders = pending.map(({ bidder }) => bidder);
    const queries = pending.map(({ reference }) => reference);
    this.#write({ type: "answers", bidders, queries, values: pending.map(({ values }) => values) }, false);
  }

  close(isUnused?: boolean): void {
    if (this.#isClosed) return;
    this.flush();
    this.#isClosed = true;
    this.file.close(isUnused);
  }

  #commit<Fields extends Pick<Entry, "type">>(entry: Fields): void {
    this.flush();
    this.#write(entry, true);
    this.signal.throwIfAborted();
  }

  #write<Fields extends Pick<Entry, "type">>(entry: Fields, isDurable: boolean): void {
    if (this.#isClosed || this.signal.aborted) return;
    try {
      this.file.append(encode(entry), isDurable);
    } catch (error) {
      this.#failure.abort(error);
    }
  }
}
