import {
  type Ask,
  type AskedQuery,
  type AuctioneerMessage,
  type Outcome,
  ProtocolError,
  packValues,
  type Start,
  valuesAskedFor,
} from "#protocol";
import { evaluatorOf } from "./evaluator.js";
import type { Link } from "./link.js";
import { isDue, type Nonce, newNonce, pledgeOf } from "./nonce.js";
import type { BidOptions } from "./options.js";
import { Witness } from "./receipt.js";

/** What a bidder knows across connections: the auction that is running, and the last outcome. */
export class Session {
  readonly #options: BidOptions;
  #running?: { readonly start: Start; ask(query: AskedQuery): Float64Array | Promise<Float64Array> };
  outcome?: Outcome;
  #nonce: Nonce;
  #witness?: Witness;
  /** Only a welcome to the lobby lists the items, so any later one means that answers may have been lost. */
  #isFromLobby = false;

  constructor(options: BidOptions) {
    this.#options = options;
    this.#nonce = options.nonce ?? newNonce();
  }

  get pledge(): string | undefined {
    return pledgeOf(this.#nonce);
  }

  /** The last auction that started has ended. */
  get isSettled(): boolean {
    return this.outcome !== undefined && this.outcome.auction === this.#running?.start.auction;
  }

  /** One message at a time. A `start` or an `outcome` comes again after a reconnection. */
  async handle(message: AuctioneerMessage, link: Link): Promise<void> {
    const { onItems, onTimeouts, onStatus } = this.#options;
    if (message.type === "welcome") {
      this.#isFromLobby = message.items !== undefined;
      if (message.items) onItems?.(message.items);
      onTimeouts?.(message);
      onStatus?.("waiting");
    } else if (message.type === "ask") await this.#answer(message, link);
    else if (message.type === "start") {
      const { type: _, ...start } = message;
      if (start.auction !== this.#running?.start.auction) await this.#begin(start);
      this.#reveal(start, link);
      if (!link.isOver) onStatus?.("bidding");
    } else if (message.type === "outcome" && message.auction !== this.outcome?.auction) {
      const { type: _, ...outcome } = message;
      this.#settle(outcome);
    }
  }

  #reveal(start: Start, link: Link): void {
    if (!isDue(this.#nonce, start)) return;
    this.#nonce = { value: this.#nonce.value, commitment: start.commitment };
    this.#options.onReveal?.(this.#nonce);
    link.send({ type: "reveal", nonce: this.#nonce.value });
  }

  /** Only the commitment from before the first answer binds the auctioneer, whatever it says now. */
  #settle(message: Outcome): void {
    const { name, onOutcome } = this.#options;
    const commitment = this.#running?.start.commitment;
    const nonce = commitment !== undefined && commitment === this.#nonce.commitment ? this.#nonce.value : undefined;
    const told = { ...message, commitment, nonce, terms: undefined, digestConfirmed: undefined };
    const { outcome, receipt } = this.#witness?.attest(name, told, this.#isFromLobby) ?? { outcome: told };
    this.outcome = outcome;
    onOutcome?.(outcome, receipt);
  }

  async #begin(start: Start): Promise<void> {
    const answerer = await this.#options.valuation(start);
    if (this.#options.keepsReceipts) this.#witness = new Witness(start);
    this.#running = { start, ask: "ask" in answerer ? (query) => answerer.ask(query) : evaluatorOf(answerer) };
  }

  async #answer(ask: Ask, link: Link): Promise<void> {
    if (!this.#running) throw new ProtocolError("unexpected-message", "a query came before the start");
    const running = this.#running;
    const values = new Float64Array(valuesAskedFor(ask, running.start.items.length));
    let filled = 0;
    for (const query of ask.queries) {
      // The next connection will be asked again.
      if (link.isOver) return;
      const answers = await running.ask(query);
      values.set(answers, filled);
      filled += answers.length;
      this.#witness?.note(query, answers);
      this.#options.onQuery?.(query, answers);
    }
    this.#witness?.endAnswer();
    link.send({ type: "answer", id: ask.id, values: packValues(values.subarray(0, filled)) });
  }
}
