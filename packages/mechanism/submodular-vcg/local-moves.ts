import { type Bundle, toggled } from "#bundles";
import { utilityOf } from "../branch-and-price/market.js";
import type { Answer } from "../core/evidence.js";
import { isAnswered } from "./answer-book.js";
import type { Shopper } from "./shopper.js";
import { TUNING } from "./tuning.js";

/** Improves the best bundle by adding, dropping or swapping an item. That finds most bids, and proves nothing. */
export class LocalMoves {
  readonly #shopper: Shopper;
  readonly #candidates: Bundle;
  /** The last bundle that no move improved. */
  #peak?: Answer;

  /** Only `candidates` are added. */
  constructor(shopper: Shopper, candidates: Bundle) {
    this.#shopper = shopper;
    this.#candidates = candidates;
  }

  advance(): void {
    const shopper = this.#shopper;
    while (this.#peak !== shopper.best) {
      const from = shopper.best;
      const outside = this.#candidates.filter((item) => !from.bundle.includes(item));
      let unknown = this.#lookAround(from.bundle, [...from.bundle, ...outside]);
      if (shopper.best === from && unknown.length === 0) {
        if (shopper.effort < TUNING.effortBeforeSwaps) return;
        for (const item of from.bundle) {
          if (unknown.length < shopper.effort)
            unknown = unknown.concat(this.#lookAround(toggled(from.bundle, item), outside));
        }
      }
      if (shopper.best !== from) continue;
      if (unknown.length === 0) this.#peak = from;
      for (const bundle of unknown) shopper.want(bundle);
      return;
    }
  }

  /** Considers the bundle with each item toggled, and returns those whose value is not known. */
  #lookAround(bundle: Bundle, items: Bundle): Bundle[] {
    const shopper = this.#shopper;
    const { index } = shopper.book;
    const unknown: Bundle[] = [];
    shopper.stepsLeft -= items.length;
    index.moveTo(bundle);
    for (const item of items) {
      const entry = index.beside(item);
      if (isAnswered(entry)) shopper.consider(entry, utilityOf(entry, shopper.prices));
      else unknown.push(toggled(bundle, item));
    }
    return unknown;
  }
}
