import { type Bundle, bundleAt, type Item, type Query, queryOf } from "#bundles";
import { describeValue, quote, suggestion } from "#support";
import type { Auction } from "../core/mechanism.js";

/** Reads lists of item names, and throws a `TypeError` for anything else. */
export function bundleReader(items: readonly Item[]): (names: unknown) => Bundle {
  const positions = new Map(items.map(({ name }, item) => [name, item]));
  const positionOf = (name: unknown): number => {
    if (typeof name !== "string") throw new TypeError(`a bundle holds the names of items, not ${describeValue(name)}.`);
    const item = positions.get(name);
    if (item !== undefined) return item;
    throw new TypeError(`${quote(name)} is not an item on sale.${suggestion(name, positions.keys())}`);
  };
  return (names) => {
    if (!Array.isArray(names)) throw new TypeError(`a bundle is a list of item names, not ${describeValue(names)}.`);
    return Array.from(names, positionOf).sort((a, b) => a - b);
  };
}

/** Gathers the calls of `ask` into rounds, and remembers their answers. */
export class Questions {
  /** The largest answer so far. */
  scale = 0;
  readonly #auction: Auction;
  readonly #read: (names: unknown) => Bundle;
  readonly #answered: { query: Query; answers: Float64Array }[][];
  #deliveries: (() => void)[] = [];
  #onAsked = (): void => {};

  constructor(auction: Auction) {
    this.#auction = auction;
    this.#read = bundleReader(auction.items);
    this.#answered = auction.bidders.map(() => []);
  }

  /** It throws at once, so that the error names the line that asked. */
  readonly ask = (position: number, bundles: readonly (readonly string[])[]): Promise<number[]> => {
    const last = this.#answered.length - 1;
    if (!(Number.isInteger(position) && position >= 0 && position <= last)) {
      throw new TypeError(`ask() takes a bidder's position from 0 to ${last}, not ${describeValue(position)}.`);
    }
    if (!Array.isArray(bundles)) throw new TypeError(`ask() takes a list of bundles, not ${describeValue(bundles)}.`);
    const query = queryOf(Array.from(bundles, (names) => [...new Set(this.#read(names))]));
    const asking = this.#auction.batcher.ask(position, query);
    if (asking.next().done) return Promise.resolve([]);
    this.#onAsked();
    return new Promise((resolve) => {
      this.#deliveries.push(() => {
        const answers = asking.next().value ?? new Float64Array(0);
        this.#answered[position].push({ query, answers });
        this.scale = answers.reduce((most, value) => Math.max(most, value), this.scale);
        resolve([...answers]);
      });
    });
  };

  /** Resolves when something has been asked, and the mechanism has gone as far as it can without an answer. */
  async whenWaiting(): Promise<void> {
    if (this.#deliveries.length === 0) {
      await new Promise<void>((resolve) => {
        this.#onAsked = resolve;
      });
    }
    await new Promise(setImmediate);
  }

  /** The answers are handed over in the order of asking, however they arrived. */
  async holdRound(endRound: () => Promise<void>): Promise<void> {
    const deliveries = this.#deliveries;
    this.#deliveries = [];
    await endRound();
    for (const deliver of deliveries) deliver();
  }

  /** The bidder's latest answer about a bundle, if it gave one. */
  answerAbout(bidder: number, bundle: Bundle): number | undefined {
    for (const { query, answers } of this.#answered[bidder].toReversed()) {
      const answer = answers.findLast((_, index) => {
        const asked = bundleAt(query, index);
        return asked.length === bundle.length && asked.every((item, place) => item === bundle[place]);
      });
      if (answer !== undefined) return answer;
    }
    return undefined;
  }
}
