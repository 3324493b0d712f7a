import type { Outcome, PastMatch, Start } from "#protocol";
import { deriveSeed, secretSeed } from "#random";
import type { ValuationSpec } from "#valuations";
import { type Deal, truthOf } from "./strategies/index.js";

/** A bidder from match to match. A tournament gives each its seed and history, and elsewhere they are kept here. */
export class Matches {
  readonly #seed?: string;
  #count = 0;
  #history: readonly PastMatch[] = [];
  #last?: { readonly start: Start; readonly deal: Deal };

  /** A `seed` overrides the tournament's. */
  constructor(seed?: string) {
    this.#seed = seed;
  }

  begin(start: Start, valuation: ValuationSpec): Deal {
    const { items, settings, opponents = 1 } = start;
    const before = this.#last?.start;
    // What was learned is of no use in another seat.
    const isSameSeat = before?.valuation === start.valuation && before?.settings.mechanism === settings.mechanism;
    this.#history = start.history ?? (isSameSeat ? this.#history : []);
    // The first has the seed that `candor run` would give this bidder.
    const own = this.#seed && (this.#count++ === 0 ? this.#seed : deriveSeed(this.#seed, this.#count));
    const seed = own ?? start.strategySeed ?? secretSeed();
    const deal = { items, settings, bidders: opponents + 1, valuation, seed, history: this.#history };
    this.#last = { start, deal };
    return deal;
  }

  end({ bundle, chosen = bundle, payment }: Outcome): void {
    if (!this.#last || this.#last.start.history) return;
    const { deal } = this.#last;
    const enjoyed = new Set(chosen);
    const value = truthOf(deal).value(deal.items.flatMap(({ name }, item) => (enjoyed.has(name) ? [item] : [])));
    this.#history = [...this.#history, { value, payment, utility: value - payment }];
  }
}
