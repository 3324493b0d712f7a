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
import type { BidOptions } from "./options.js";

/** What a bidder knows across connections: the auction that is running, and the last outcome. */
export class Session {
  readonly #options: BidOptions;
  #running?: { readonly start: Start; ask(query: AskedQuery): Float64Array | Promise<Float64Array> };
  outcome?: Outcome;

  constructor(options: BidOptions) {
    this.#options = options;
  }

  /** The last auction that started has ended. */
  get isSettled(): boolean {
    return this.outcome !== undefined && this.outcome.auction === this.#running?.start.auction;
  }

  /** One message at a time. A `start` or an `outcome` comes again after a reconnection. */
  async handle(message: AuctioneerMessage, link: Link): Promise<void> {
    const { onItems, onTimeouts, onStatus, onOutcome } = this.#options;
    if (message.type === "welcome") {
      if (message.items) onItems?.(message.items);
      onTimeouts?.(message);
      onStatus?.("waiting");
    } else if (message.type === "ask") await this.#answer(message, link);
    else if (message.type === "start") {
      const { type: _, ...start } = message;
      if (start.auction !== this.#running?.start.auction) await this.#begin(start);
      if (!link.isOver) onStatus?.("bidding");
    } else if (message.type === "outcome" && message.auction !== this.outcome?.auction) {
      const { type: _, ...outcome } = message;
      this.outcome = outcome;
      onOutcome?.(outcome);
    }
  }

  async #begin(start: Start): Promise<void> {
    const answerer = await this.#options.valuation(start);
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
      this.#options.onQuery?.(query, answers);
    }
    link.send({ type: "answer", id: ask.id, values: packValues(values.subarray(0, filled)) });
  }
}
