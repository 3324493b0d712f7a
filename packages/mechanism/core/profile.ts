import { type Bundle, bundleAt, maskBytes, type Query, queryOf, rowLength, toggled } from "#bundles";
import { indices } from "#support";
import { type Answer, ROUNDING } from "./evidence.js";
import type { Auction } from "./mechanism.js";
import { type Task, together } from "./task.js";

/** Far beyond noise, and so beyond what an honest bidder's rough answers would show. */
const ERRATIC_FACTOR = 2;
/** Enough for every bundle of 12 items among 16, or of 8 among 256. */
const WORTHLESS_BITS = 2 ** 16;

/** A bidder's first answers, against which all its later ones are checked. */
export class Profile {
  readonly bidder: number;
  /** The value of each item alone. */
  readonly singletons: Float64Array;
  /** V: the value of one unit of every item. */
  readonly grandValue: number;
  /** The items that are worth something alone. To a submodular bidder no others ever matter. */
  readonly support: Bundle;
  /** The largest difference between answers that counts as rounding. */
  readonly slack: number;
  /** It has valued a bundle far below its best item, or far above the sum of its items. */
  isErratic = false;
  readonly #auction: Auction;

  constructor(auction: Auction, bidder: number, singletons: Float64Array, grandValue: number) {
    this.#auction = auction;
    this.bidder = bidder;
    this.singletons = singletons;
    this.grandValue = grandValue;
    this.support = indices(singletons.length).filter((item) => singletons[item] > 0);
    this.slack = ROUNDING * singletons.reduce((largest, value) => Math.max(largest, value), grandValue);
  }

  /** Asks, and reports any answer that breaks the model. */
  *ask(query: Query): Task<Float64Array> {
    const answers = yield* this.#auction.batcher.ask(this.bidder, query);
    const length = rowLength(query);
    for (let index = 0; index < query.count; index++) {
      const isPlain = this.#liesWithinSingletons(query, index, answers[index * length]);
      if (isPlain && length === 1) continue;
      this.#checkRow(bundleAt(query, index), query.toggles, answers, index * length);
    }
    return answers;
  }

  askAbout(bundles: readonly Bundle[], toggles?: Bundle): Task<Float64Array> {
    return this.ask(queryOf(bundles, toggles));
  }

  /**
   * The mechanisms leave out the items that are worth nothing alone. This adds them all to `count` bundles of known
   * value, or to as many as make a small query, and reports any value that changes.
   */
  *checkWorthless(count: number, answerAt: (index: number) => Answer): Task<void> {
    const worthless = indices(this.singletons.length).filter((item) => this.singletons[item] === 0);
    if (worthless.length === 0) return;
    // Odd, so that it skips no item of a table.
    const stride = Math.ceil((count * this.singletons.length) / WORTHLESS_BITS) | 1;
    const parts = indices(Math.ceil(count / stride)).map((step) => answerAt(step * stride));
    const scope = indices(this.singletons.length);
    const bytes = maskBytes(scope);
    const masks = new Uint8Array(parts.length * bytes);
    const add = (bundle: Bundle, at: number): void => {
      for (const item of bundle) masks[at * bytes + (item >> 3)] |= 1 << (item & 7);
    };
    add(worthless, 0);
    for (let at = 1; at < parts.length; at++) masks.copyWithin(at * bytes, 0, bytes);
    for (const [at, { bundle }] of parts.entries()) add(bundle, at);
    const query = { scope, count: parts.length, masks, toggles: [] };
    const values = yield* this.ask(query);
    for (const [at, part] of parts.entries()) {
      if (values[at] !== part.value) this.checkNested(part, { bundle: bundleAt(query, at), value: values[at] });
    }
  }

  /** The answers about a query's bundles, each moved as far as it takes not to be erratic. */
  withinReason(query: Query, values: Float64Array): Float64Array {
    return values.map((value, index) => {
      const { best, total } = this.#singletonsOf(query, index);
      return Math.min(ERRATIC_FACTOR * total, Math.max(value, (this.singletons[best] ?? 0) / ERRATIC_FACTOR));
    });
  }

  /** Reports it if the items that are worth something alone are not worth as much as all items. */
  checkSupport(support: Answer): void {
    this.checkNested(support, { bundle: indices(this.singletons.length), value: this.grandValue });
  }

  /** Reports a bundle that was given two values. */
  checkSame(bundle: Bundle, first: number, second: number): void {
    if (Math.abs(first - second) <= this.slack) return;
    const answers = [first, second].map((value) => ({ bundle, value }));
    this.#auction.evidence.report(this.bidder, "two-values", "it gave one bundle two values", answers);
  }

  /** Reports a bundle that is worth less than a part of it, or more than that part and the other items alone. */
  checkNested(part: Answer, whole: Answer): void {
    const { evidence } = this.#auction;
    const held = new Set(part.bundle);
    const added = whole.bundle.filter((item) => !held.has(item));
    const gain = whole.value - part.value;
    const most = added.reduce((total, item) => total + this.singletons[item], part.value);
    // Any worth at all is far above that of items which are worth nothing alone.
    this.#noteBounds(whole.value, part.value, Math.max(most, this.slack));
    if (gain < -this.slack) {
      evidence.report(this.bidder, "negative-marginal", "more items were worth less", [part, whole]);
    } else if (whole.value > most + this.slack) {
      const alone = added.length <= 4 ? added.map((item) => ({ bundle: [item], value: this.singletons[item] })) : [];
      const claim = "items added more than they are worth alone";
      evidence.report(this.bidder, "marginal-above-singleton", claim, [part, whole, ...alone]);
    }
  }

  /** Reports a marginal value of `item` that is negative or above its singleton value. */
  checkMarginal(item: number, marginal: number, describe: () => [Answer, Answer]): void {
    if (marginal >= -this.slack && marginal <= this.singletons[item] + this.slack) return;
    if (this.#auction.evidence.has(this.bidder, marginal < 0 ? "negative-marginal" : "marginal-above-singleton"))
      return;
    this.checkNested(...describe());
  }

  #noteBounds(value: number, least: number, most: number): void {
    if (ERRATIC_FACTOR * value < least || (most > 0 && value > ERRATIC_FACTOR * most)) this.isErratic = true;
  }

  /** How many items a bundle has, the best of them, and the sum of their values alone. */
  #singletonsOf({ scope, masks }: Query, index: number): { size: number; best: number; total: number } {
    const { singletons } = this;
    let [size, best, total] = [0, -1, 0];
    for (let byte = 0, stride = maskBytes(scope); byte < stride; byte++) {
      for (let bits = masks[index * stride + byte]; bits !== 0; bits &= bits - 1) {
        const item = scope[8 * byte + 31 - Math.clz32(bits & -bits)];
        if (size++ === 0 || singletons[item] > singletons[best]) best = item;
        total += singletons[item];
      }
    }
    return { size, best, total };
  }

  /**
   * Checks that a bundle is worth at least its best item and at most their sum. Returns whether there is nothing more
   * to hold its value against, which spares unpacking most bundles of a batch.
   */
  #liesWithinSingletons(query: Query, index: number, value: number): boolean {
    const { singletons, slack } = this;
    const { size, best, total } = this.#singletonsOf(query, index);
    if (size === 0) return false;
    this.#noteBounds(value, singletons[best], total);
    if (size > 1 && (value < singletons[best] - slack || value > total + slack)) {
      const part = value > total ? { bundle: [], value: 0 } : { bundle: [best], value: singletons[best] };
      this.checkNested(part, { bundle: bundleAt(query, index), value });
    }
    return size > 1 && size < singletons.length && value <= this.grandValue;
  }

  #checkRow(bundle: Bundle, toggles: Bundle, answers: Float64Array, start: number): void {
    const { singletons, slack } = this;
    const value = answers[start];
    this.#checkValue(bundle, value);
    for (let t = 0, held = 0; t < toggles.length; t++) {
      const item = toggles[t];
      while (held < bundle.length && bundle[held] < item) held++;
      const isHeld = held < bundle.length && bundle[held] === item;
      const other = answers[start + 1 + t];
      const marginal = isHeld ? value - other : other - value;
      if (bundle.length === 0) this.checkSame([item], singletons[item], other);
      if (!isHeld) this.#noteBounds(other, singletons[item], value + singletons[item]);
      if (marginal < -slack || marginal > singletons[item] + slack) this.#reportToggle(bundle, value, item, other);
    }
  }

  #reportToggle(bundle: Bundle, value: number, item: number, other: number): void {
    const [asked, flipped] = [
      { bundle, value },
      { bundle: toggled(bundle, item), value: other },
    ];
    const [without, withItem] = flipped.bundle.length < bundle.length ? [flipped, asked] : [asked, flipped];
    this.checkMarginal(item, withItem.value - without.value, () => [without, withItem]);
  }

  #checkValue(bundle: Bundle, value: number): void {
    const { singletons, slack } = this;
    const all = singletons.length;
    if (bundle.length === 0) checkEmpty(this.#auction, this.bidder, value, slack);
    else if (bundle.length === 1) this.checkSame(bundle, singletons[bundle[0]], value);
    else if (bundle.length === all) this.checkSame(bundle, this.grandValue, value);
    else if (value > this.grandValue + slack && !this.#auction.evidence.has(this.bidder, "negative-marginal")) {
      this.checkNested({ bundle, value }, { bundle: indices(all), value: this.grandValue });
    }
  }
}

function checkEmpty({ evidence }: Auction, bidder: number, value: number, slack: number): void {
  if (value > slack) evidence.report(bidder, "empty-bundle", "nothing was worth something", [{ bundle: [], value }]);
}

/** Asks a bidder about no items, each item alone, and all items, in one round. */
export function* askProfile(auction: Auction, bidder: number): Task<Profile> {
  const all = indices(auction.items.length);
  const { batcher } = auction;
  const [row, [grandValue]] = yield* together([batcher.askAbout(bidder, [[]], all), batcher.askAbout(bidder, [all])]);
  const profile = new Profile(auction, bidder, row.slice(1), grandValue);
  const grand = { bundle: all, value: grandValue };
  checkEmpty(auction, bidder, row[0], profile.slack);
  if (all.length === 1) profile.checkSame(all, row[1], grandValue);
  if (all.length > 1) {
    const best = profile.singletons.indexOf(Math.max(...profile.singletons));
    profile.checkNested({ bundle: [best], value: profile.singletons[best] }, grand);
    profile.checkNested({ bundle: [], value: 0 }, grand);
  }
  return profile;
}

export function askProfiles(auction: Auction): Task<Profile[]> {
  return together(auction.bidders.map((_, bidder) => askProfile(auction, bidder)));
}
