import { type Bundle, bundleAt, bytesToKeep, type Item, type Query, queryOf } from "#bundles";
import { describeValue, quote, suggestion } from "#support";
import type { OwnTerms, Question } from "./own-mechanism.js";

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

interface OpenQuestion extends Question {
  deliver(answers: Float64Array): void;
}

/** Gathers the calls of `ask` into rounds, and remembers their answers. */
export class Questions {
  /** The largest answer so far. */
  scale = 0;
  /** What it takes to remember them all. */
  bytes = 0;
  /** Ends the wait of `whenWaiting`. */
  wake = (): void => {};
  readonly #read: (names: unknown) => Bundle;
  readonly #answered: { query: Query; answers: Float64Array }[][];
  readonly #open: OpenQuestion[] = [];

  constructor({ items, bidders }: OwnTerms) {
    this.#read = bundleReader(items);
    this.#answered = bidders.map(() => []);
  }

  /** It throws at once, so that the error names the line that asked. */
  readonly ask = (position: number, bundles: readonly (readonly string[])[]): Promise<number[]> => {
    const last = this.#answered.length - 1;
    if (!(Number.isInteger(position) && position >= 0 && position <= last)) {
      throw new TypeError(`ask() takes a bidder's position from 0 to ${last}, not ${describeValue(position)}.`);
    }
    if (!Array.isArray(bundles)) throw new TypeError(`ask() takes a list of bundles, not ${describeValue(bundles)}.`);
    const query = queryOf(Array.from(bundles, (names) => [...new Set(this.#read(names))]));
    if (query.count === 0) return Promise.resolve([]);
    this.bytes += bytesToKeep(query);
    this.wake();
    return new Promise((resolve) => {
      const deliver = (answers: Float64Array): void => {
        this.#answered[position].push({ query, answers });
        this.scale = answers.reduce((most, value) => Math.max(most, value), this.scale);
        resolve([...answers]);
      };
      this.#open.push({ bidder: position, query, deliver });
    });
  };

  /** Resolves when something has been asked, and the mechanism has gone as far as it can without an answer. */
  async whenWaiting(): Promise<void> {
    if (this.#open.length === 0) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    await new Promise(setImmediate);
  }

  takeRound(): OpenQuestion[] {
    return this.#open.splice(0);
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
