import { Random } from "#random";
import { indices } from "#support";
import type { RowCache } from "./row-cache.js";
import { Sample } from "./sample.js";

/** Working space for a move, all zeros between moves: for each bundle, a mask and then a count of its bits. */
let flips = new Int32Array(0);

/**
 * K bundles drawn from fixed, stratified uniforms. As an item's probability grows it enters the bundles one by one,
 * in a random order of its own, so a small change of p alters few bundles.
 */
export class Panel {
  readonly #cache: RowCache;
  readonly #size: number;
  readonly #seed: string;
  readonly #orders: (Uint16Array | undefined)[] = [];
  readonly #offsets: number[];
  #anchor: Sample | undefined;

  constructor(cache: RowCache, itemCount: number, size: number, seed: string) {
    this.#cache = cache;
    this.#size = size;
    this.#seed = seed;
    const random = new Random(seed, "offsets");
    this.#offsets = indices(itemCount).map(() => random.uniform());
  }

  /** The sample at p, kept for the next caller: all runs without a bidder set out from one point. */
  anchorAt(p: Float64Array, start: number): Sample {
    this.#anchor = this.move(this.#anchor, p, start);
    return this.#anchor;
  }

  /** The sample at p, for this block's items from `p[start]` on. */
  move(origin: Sample | undefined, p: Float64Array, start: number): Sample {
    const holders = new Int32Array(this.#offsets.length);
    let isSame = origin !== undefined;
    for (let t = 0; t < holders.length; t++) {
      holders[t] = Math.ceil(p[start + t] * this.#size - this.#offsets[t]);
      isSame &&= holders[t] === origin?.holders[t];
    }
    if (origin && isSame) return origin;

    const { bundles } = this.#cache;
    const { words } = bundles;
    const changed = this.#markFlips(origin?.holders, holders);
    const places = origin ? changed : indices(this.#size);
    const ids = places.map((place) => {
      const at = place * (words + 1);
      if (origin) for (let word = 0; word < words; word++) flips[at + word] ^= bundles.word(origin.ids[place], word);
      const id = bundles.intern(flips, at);
      for (let word = 0; word <= words; word++) flips[at + word] = 0;
      return id;
    });
    return new Sample(this.#cache, this.#size, holders, { origin, places, ids });
  }

  /** Drawn when first needed, since most items never enter a bundle. */
  #orderOf(t: number): Uint16Array {
    this.#orders[t] ??= new Random(this.#seed, t).shuffle(new Uint16Array(indices(this.#size)));
    return this.#orders[t];
  }

  /** Writes to `flips` the items that each bundle gains or loses, and lists the bundles that change. */
  #markFlips(before: Int32Array | undefined, after: Int32Array): number[] {
    const { words } = this.#cache.bundles;
    if (flips.length < this.#size * (words + 1)) flips = new Int32Array(this.#size * (words + 1));
    const places: number[] = [];
    for (let t = 0; t < after.length; t++) {
      const held = before ? before[t] : 0;
      if (held === after[t]) continue;
      const order = this.#orderOf(t);
      for (let rank = Math.min(held, after[t]), end = Math.max(held, after[t]); rank < end; rank++) {
        const place = order[rank];
        flips[place * (words + 1) + (t >> 5)] |= 1 << t;
        if (flips[place * (words + 1) + words]++ === 0) places.push(place);
      }
    }
    return places;
  }
}
