import type { RowCache } from "./row-cache.js";

/** How a sample differs from the one that it was moved from, or from none. */
interface Change {
  readonly origin?: Sample;
  readonly places: readonly number[];
  /** The bundle now at each of those places, by its number in the cache. */
  readonly ids: readonly number[];
}

/** A panel's bundles at one point p. It never changes, so runs can share it. */
export class Sample {
  /** How many bundles hold each item. */
  readonly holders: Int32Array;
  readonly #cache: RowCache;
  readonly #size: number;
  #change: Change;
  #ids: Int32Array | undefined;
  #sums: Float64Array | undefined;

  constructor(cache: RowCache, size: number, holders: Int32Array, change: Change) {
    this.#cache = cache;
    this.#size = size;
    this.holders = holders;
    this.#change = change;
  }

  /** Every bundle's number. Most samples are only read, never moved on from, and are spared this copy. */
  get ids(): Int32Array {
    if (this.#ids) return this.#ids;
    const { origin, places, ids } = this.#change;
    this.#ids = origin?.ids.slice() ?? new Int32Array(this.#size);
    for (let k = 0; k < places.length; k++) this.#ids[places[k]] = ids[k];
    this.#releaseOrigin();
    return this.#ids;
  }

  /** The mean value. Like `writeMarginals`, it needs the cache to have fetched what was missing. */
  get value(): number {
    return this.#total()[this.#cache.width] / this.#size;
  }

  writeMarginals(marginals: Float64Array, start: number): void {
    const sums = this.#total();
    for (let t = 0; t < this.#cache.width; t++) marginals[start + t] = sums[t] / this.#size;
  }

  /** Summed from the origin's, so that only the changed bundles cost time. */
  #total(): Float64Array {
    if (this.#sums) return this.#sums;
    const { origin, places, ids } = this.#change;
    this.#sums = origin ? origin.#total().slice() : new Float64Array(this.#cache.width + 1);
    for (let k = 0; k < places.length; k++) {
      if (origin) this.#cache.accumulate(origin.ids[places[k]], -1, this.#sums);
      this.#cache.accumulate(ids[k], 1, this.#sums);
    }
    this.#releaseOrigin();
    return this.#sums;
  }

  #releaseOrigin(): void {
    if (this.#ids && this.#sums) this.#change = { places: [], ids: [] };
  }
}
