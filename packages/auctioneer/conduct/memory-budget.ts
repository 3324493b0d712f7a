import { answerLength, bytesToKeep, type Query } from "#bundles";
import { counted, InputError, LIMITS, quote } from "#support";
import type { Ledger } from "./ledger.js";

/** Every answer is kept until the end, so an auction is stopped before it asks for more than it may keep. */
export class MemoryBudget {
  readonly #values = new Map<string, number>();
  #bytes = 0;
  #refusal?: InputError;

  constructor(ledgers: readonly Ledger[]) {
    for (const { name, questions } of ledgers) for (const { query } of questions) this.#count(name, query);
  }

  /** For a query that is about to be put for the first time. */
  spend(bidder: string, query: Query): void {
    this.#count(bidder, query);
    if (this.#bytes <= LIMITS.answerBytes) return;
    // The rest of the round is refused too, perhaps thousands of queries.
    this.#refusal ??= this.#explain();
    throw this.#refusal;
  }

  #explain(): InputError {
    const [name, values] = [...this.#values].reduce((most, other) => (other[1] > most[1] ? other : most));
    return new InputError(
      `This auction needs more answers than fit in the limit of ${LIMITS.answerBytes / 2 ** 30} GiB. ` +
        `It asks most of ${quote(name)}: ${counted(values, "value")} so far. ` +
        "Raise --epsilon, or run it with fewer bidders or items.",
    );
  }

  #count(bidder: string, query: Query): void {
    this.#bytes += bytesToKeep(query);
    this.#values.set(bidder, (this.#values.get(bidder) ?? 0) + answerLength(query));
  }
}
