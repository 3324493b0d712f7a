import { type Bundle, maskBytes } from "#bundles";
import type { Profile } from "../../core/profile.js";
import type { Task } from "../../core/task.js";
import { MaskIndex } from "./mask-index.js";

/** Values in one query: it bounds the memory of answers in flight. */
const QUERY_VALUES = 2 ** 18;

/** A bidder's answers about bundles of `scope`, so that none is asked twice. Bundles are known by number. */
export class RowCache {
  readonly bundles: MaskIndex;
  /** Marginals in a row: one for each item of the scope, or none where only values are wanted. */
  readonly width: number;
  readonly #profile: Profile;
  readonly #scope: Bundle;
  #answered = 0;
  #values = new Float64Array(0);
  /** Single precision is far below sampling error, and halves the largest store of an auction. */
  #marginals = new Float32Array(0);

  constructor(profile: Profile, scope: Bundle, withMarginals: boolean) {
    this.#profile = profile;
    this.#scope = scope;
    this.width = withMarginals ? scope.length : 0;
    this.bundles = new MaskIndex(scope.length);
  }

  get bytes(): number {
    return this.#values.byteLength + this.#marginals.byteLength + 16 * this.bundles.size;
  }

  /** Adds `times` a bundle's marginals to `sums`, and after them its value. */
  accumulate(id: number, times: number, sums: Float64Array): void {
    const { width } = this;
    const marginals = this.#marginals;
    for (let t = 0, at = id * width; t < width; t++) sums[t] += times * marginals[at + t];
    sums[width] += times * this.#values[id];
  }

  /** The queries for every bundle that has a number but no answer yet. Each takes one round. */
  fetchMissing(): Task<void>[] {
    const end = this.bundles.size;
    if (end > this.#values.length) this.#reserve(Math.ceil(1.5 * end));
    const batch = Math.ceil(QUERY_VALUES / (this.width + 1));
    const tasks: Task<void>[] = [];
    for (let id = this.#answered; id < end; id += batch) tasks.push(this.#fetch(id, Math.min(batch, end - id)));
    this.#answered = end;
    return tasks;
  }

  *#fetch(first: number, count: number): Task<void> {
    const { bundles, width } = this;
    const stride = maskBytes(this.#scope);
    const masks = new Uint8Array(count * stride);
    for (let row = 0; row < count; row++) {
      for (let byte = 0; byte < stride; byte++) {
        masks[row * stride + byte] = bundles.word(first + row, byte >> 2) >>> (8 * (byte & 3));
      }
    }
    const toggles = width > 0 ? this.#scope : [];
    const answers = yield* this.#profile.ask({ scope: this.#scope, count, masks, toggles });
    for (let row = 0; row < count; row++) {
      const value = answers[row * (width + 1)];
      this.#values[first + row] = value;
      for (let t = 0; t < width; t++) {
        const change = answers[row * (width + 1) + 1 + t] - value;
        const isHeld = (masks[row * stride + (t >> 3)] >> (t & 7)) & 1;
        this.#marginals[(first + row) * width + t] = isHeld ? -change : change;
      }
    }
  }

  #reserve(rows: number): void {
    const values = new Float64Array(rows);
    const marginals = new Float32Array(rows * this.width);
    values.set(this.#values);
    marginals.set(this.#marginals);
    [this.#values, this.#marginals] = [values, marginals];
  }
}
