import type { Bundle } from "#bundles";
import { sum } from "#support";
import type { Buyer, Demand } from "../branch-and-price/market.js";
import type { Answer } from "../core/evidence.js";
import type { AnswerBook } from "./answer-book.js";
import type { Entry } from "./bundle-index.js";
import { BundleTree } from "./bundle-tree.js";
import { LocalMoves } from "./local-moves.js";
import { OpenItems } from "./open-items.js";
import { Shopper } from "./shopper.js";
import { TUNING } from "./tuning.js";

/** A bidder only states values, so its demand is searched for: by local moves, and by a tree that gives the bound. */
class DemandSearch implements Demand {
  readonly #shopper: Shopper;
  readonly #tree: BundleTree;
  readonly #moves: LocalMoves;
  #isStuck = false;

  constructor(shopper: Shopper, tree: BundleTree, moves: LocalMoves) {
    this.#shopper = shopper;
    this.#tree = tree;
    this.#moves = moves;
  }

  get bound(): number {
    return this.#tree.bound;
  }

  get isOver(): boolean {
    return this.#tree.isDone || this.#isStuck;
  }

  get isWaiting(): boolean {
    return this.#shopper.isWaiting && !this.isOver;
  }

  get effort(): number {
    return this.#shopper.effort;
  }

  advance(most: number): Answer[] {
    const shopper = this.#shopper;
    const mayAsk = shopper.effort < most;
    shopper.beginRound(mayAsk);
    this.#tree.advance();
    const hasSteps = shopper.stepsLeft > 0;
    if (mayAsk && !this.#tree.isDone && shopper.best.bundle.length >= TUNING.leastSizeForMoves) this.#moves.advance();
    const finds = shopper.endRound();
    const lacksValues = mayAsk && hasSteps && !shopper.isWaiting && shopper.book.valuesLeft <= 0;
    this.#isStuck = lacksValues || shopper.book.stepsLeft <= 0;
    return finds;
  }
}

/** One block of a bidder's items. `lists` is scratch space, which all buyers may share. */
export function buyerOf(book: AnswerBook, items: Bundle, lists: OpenItems[]): Buyer {
  const { bidder, grandValue } = book.profile;
  const [empty, ...singletons] = [[], ...items.map((item) => [item])].flatMap(
    (bundle): Entry | [] => book.index.find(bundle) ?? [],
  );
  const alone = singletons.map(({ value }) => value);
  return {
    bidder,
    items,
    largest: Math.min(sum(alone), Math.max(grandValue, ...alone)),
    valueStep: () => book.valueStep,
    demand(prices, known) {
      const open = new OpenItems();
      let bound = 0;
      for (let at = 0; at < items.length; at++) {
        const gain = alone[at] - prices[items[at]];
        if (gain <= 0) continue;
        open.insert(items[at], alone[at], gain, singletons[at]);
        bound += gain;
      }
      const shopper = new Shopper(book, prices, known);
      const tree = new BundleTree(
        shopper,
        { taken: empty, open, cap: grandValue, bound: Math.min(bound, grandValue) },
        lists,
      );
      return new DemandSearch(shopper, tree, new LocalMoves(shopper, open.items));
    },
  };
}
