import type { LoadedMechanism, MechanismResult } from "#mechanism";
import { secretSeed } from "#random";
import { sum } from "#support";
import type { RecordStore } from "../record/record-store.js";
import type { AuctionResult, Dropped } from "../result.js";
import { type Commitment, commitTo, drawSeedOf, type Seat, type Terms } from "./commitment.js";
import { sha256 } from "./hashes.js";
import { Ledger } from "./ledger.js";

/** All that has happened in an auction, whether live or read from a record. */
export class Transcript {
  readonly terms: Terms;
  /** Undefined until the auction starts. */
  seats?: readonly Seat[];
  /** Nobody is told it before the start, when it comes to bind the seats too. */
  commitment: Commitment;
  /** One for each seat. */
  ledgers: readonly Ledger[] = [];
  /** One for each seat, once it has revealed one. */
  nonces: (string | undefined)[] = [];
  readonly dropped: Dropped[] = [];
  /** Who wins and what each pays, for good. Only the surplus items are still to be withheld. */
  decision?: MechanismResult;
  outcome?: { readonly result: AuctionResult; readonly digests: readonly string[] };
  store?: RecordStore;
  /** The code of a mechanism of one's own. It comes from the caller, and never from a record. */
  own?: LoadedMechanism;

  constructor({ seed = secretSeed(), nonce = secretSeed(), ...terms }: Omit<Terms, "seed" | "nonce"> & Partial<Terms>) {
    this.terms = { ...terms, seed, nonce };
    this.commitment = commitTo(this.terms, []);
  }

  start(seats: readonly Seat[], commitment = commitTo(this.terms, seats)): void {
    [this.seats, this.commitment] = [seats, commitment];
    this.nonces = seats.map(() => undefined);
    this.ledgers = seats.map(({ name }, bidder) => {
      const ledger = new Ledger(name);
      ledger.onPiece = (reference, values) => this.store?.answered(bidder, reference, values);
      return ledger;
    });
    this.store?.started(seats, commitment);
  }

  get drawSeed(): string {
    return drawSeedOf(this.terms.seed, this.nonces);
  }

  /** The seats that have yet to reveal a nonce or be dropped. Nothing may be asked before there are none. */
  unrevealed(): (Seat & { readonly seat: number })[] {
    const gone = new Set(this.dropped.map(({ name }) => name));
    const seats = (this.seats ?? []).map((one, seat) => ({ ...one, seat }));
    return seats.filter(({ name, pledge, seat }) => pledge && !this.nonces[seat] && !gone.has(name));
  }

  /** Returns false for a nonce that is not the one that this seat pledged. */
  reveal(seat: number, nonce: string): boolean {
    if (sha256(nonce) !== this.seats?.[seat]?.pledge) return false;
    this.nonces[seat] = nonce;
    this.store?.revealed(seat, nonce);
    return true;
  }

  drop(dropped: Dropped): void {
    this.dropped.push(dropped);
    this.store?.dropped(dropped);
  }

  /** The ledgers of the bidders that have not been dropped. */
  remaining(): Ledger[] {
    const gone = new Set(this.dropped.map(({ name }) => name));
    return this.ledgers.filter(({ name }) => !gone.has(name));
  }

  /** The values that an auction cost, of which the deciding run asked `inLastRun`. Runs before a drop count too. */
  valuesAsked(inLastRun: number): number {
    if (this.dropped.length === 0) return inLastRun;
    return sum(this.ledgers.map(({ questions }) => sum(questions.map(({ filled }) => filled))));
  }

  decide(decision: MechanismResult): void {
    this.store?.decided(decision);
    this.decision = decision;
    for (const ledger of this.ledgers) ledger.decidedAfter = ledger.questions.length;
  }

  /** The digests, one for each seat, are taken when first read. */
  finish(result: AuctionResult): void {
    const { ledgers } = this;
    let digests: string[] | undefined;
    const outcome = {
      result,
      get digests() {
        digests ??= ledgers.map((ledger) => ledger.digest());
        return digests;
      },
    };
    this.store?.finished(result, outcome.digests);
    this.outcome = outcome;
  }
}
