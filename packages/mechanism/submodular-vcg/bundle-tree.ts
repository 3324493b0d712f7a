import { type Bundle, toggled } from "#bundles";
import { utilityOf } from "../branch-and-price/market.js";
import { isAnswered } from "./answer-book.js";
import type { Entry } from "./bundle-index.js";
import { chainBundles, readChain, readMarginals, readTop } from "./known-values.js";
import { OpenItems } from "./open-items.js";
import type { Shopper } from "./shopper.js";
import { TUNING } from "./tuning.js";

/** The bundles that hold `taken`, and otherwise only open items. */
interface Subtree {
  readonly taken: Entry;
  readonly open: OpenItems;
  /** At least the value, and the utility, of any of them. */
  readonly cap: number;
  readonly bound: number;
}

/** Bounds the utility of every bundle, by diminishing returns. It goes as far as the known values take it. */
export class BundleTree {
  /** The subtrees that wait for answers or for steps. */
  #waiting: Subtree[] = [];
  readonly #shopper: Shopper;
  readonly #lists: OpenItems[];

  /** `lists` is scratch space, one for each depth, which trees may share. */
  constructor(shopper: Shopper, root: Subtree, lists: OpenItems[]) {
    this.#shopper = shopper;
    this.#lists = lists;
    if (shopper.isBeatenBy(root.bound)) this.#waiting.push(root);
  }

  get bound(): number {
    return this.#waiting.reduce((most, { bound }) => Math.max(most, bound), this.#shopper.utility);
  }

  get isDone(): boolean {
    return this.#waiting.length === 0;
  }

  /** The highest bounds go first, so that a search which is cut short has lowered its own. */
  advance(): void {
    const subtrees = this.#waiting.sort((a, b) => b.bound - a.bound);
    this.#waiting = [];
    for (const subtree of subtrees) {
      if (!this.#shopper.isBeatenBy(subtree.bound)) break;
      if (this.#shopper.stepsLeft <= 0) this.#waiting.push(subtree);
      else this.#visit(subtree, 0, 0);
    }
  }

  /** Only the open items from place `first` on count. */
  #visit(given: Subtree, first: number, depth: number): void {
    const shopper = this.#shopper;
    const { taken } = given;
    if (shopper.stepsLeft <= 0) {
      this.#waiting.push({ ...given, open: given.open.copy(first) });
      return;
    }
    this.#lists[depth] ??= new OpenItems();
    const open = this.#lists[depth];
    const utility = utilityOf(taken, shopper.prices);
    const gain = readMarginals(shopper, taken, given.open, first, given.cap, open);
    if (open.count === 0 || !shopper.isBeatenBy(utility + gain)) return;

    open.formChain();
    const isLarge = open.count >= TUNING.leastChain;
    const lacksChain = isLarge && !readChain(shopper, taken, open);
    const cap = taken.value + open.settleCaps(given.cap - taken.value);
    const top = isLarge && shopper.effort >= TUNING.effortBeforeTop ? readTop(shopper, open) : undefined;
    const bound = Math.min(given.bound, utility + open.mostGain(0), top?.bound ?? Number.POSITIVE_INFINITY);
    if (!shopper.isBeatenBy(bound)) return;

    const subtree = { taken, open, cap, bound };
    const sure = top?.sure ?? open.free(shopper.prices);
    if (sure.length > 0) this.#take(subtree, sure, depth);
    else this.#branch(subtree, depth, lacksChain ? () => chainBundles(taken.bundle, open) : top?.lacking);
  }

  /** Sets the subtree aside for the next round, and asks for the values that it needs if this round has room. */
  #wait(subtree: Subtree, needed: () => readonly Bundle[]): void {
    this.#waiting.push({ ...subtree, open: subtree.open.copy(0) });
    if (this.#shopper.asksLeft > 0) for (const bundle of needed()) this.#shopper.want(bundle);
  }

  /** Some best bundle holds the `sure` items, so the search goes on with them taken. */
  #take(subtree: Subtree, sure: Bundle, depth: number): void {
    const { taken, open } = subtree;
    const bundle = [...taken.bundle, ...sure].sort((a, b) => a - b);
    const entry = this.#shopper.book.index.find(bundle);
    if (!isAnswered(entry)) {
      this.#wait(subtree, () => [bundle, ...chainBundles(taken.bundle, open)]);
      return;
    }
    this.#shopper.consider(entry, utilityOf(entry, this.#shopper.prices));
    this.#visit({ ...subtree, taken: entry, open: open.copy(0, sure) }, 0, depth + 1);
  }

  /** Branch k takes the k-th open item, and none before it. `lacking` are values that might spare the branching. */
  #branch(subtree: Subtree, depth: number, lacking?: () => readonly Bundle[]): void {
    const shopper = this.#shopper;
    const { taken, open, cap } = subtree;
    const utility = utilityOf(taken, shopper.prices);
    let branches = 1;
    while (branches < open.count && shopper.isBeatenBy(utility + open.mostGain(branches))) branches++;

    let isNew = false;
    for (let at = 0; at < branches; at++) {
      isNew ||= !open.witnesses[at].isVisited;
      if (open.witnesses[at].bundle.length > taken.bundle.length) continue;
      this.#wait(subtree, () => open.items.slice(0, branches).map((item) => toggled(taken.bundle, item)));
      return;
    }
    if (lacking && isNew && branches > 1 && shopper.book.valuesLeft > 0) {
      this.#wait(subtree, lacking);
      return;
    }

    for (let at = 0; at < branches && at + 1 < open.count; at++) {
      const bound = Math.min(subtree.bound, utility + open.mostGain(at));
      if (!shopper.isBeatenBy(bound)) return;
      if (at === TUNING.firstBranches && branches > TUNING.manyBranches) {
        // The rest get a chain of their own, whose caps are lower.
        this.#visit({ taken, open, cap, bound }, at, depth + 1);
        return;
      }
      open.witnesses[at].isVisited = true;
      this.#visit({ taken: open.witnesses[at], open, cap, bound }, at + 1, depth + 1);
    }
  }
}
