import type { Bundle } from "#bundles";
import type { Entry } from "./bundle-index.js";

const NONE: Bundle = [];

/** The items that may still join a bundle S, the most profitable first. A search reuses one list for each depth. */
export class OpenItems {
  count = 0;
  readonly items: number[] = [];
  /** At least what each adds to S. */
  readonly marginals: number[] = [];
  /** For each, a part of S with the item on top, whose answer gave that marginal. */
  readonly witnesses: Entry[] = [];
  /** Each marginal less the item's price. */
  readonly gains: number[] = [];
  /** Their places in the chain: by the share of the marginal that is gain, the highest first. */
  readonly chain: number[] = [];
  /** For each link of the chain, at least what it and those before it add to S together. */
  readonly caps: number[] = [];
  readonly #shares: number[] = [];

  insert(item: number, marginal: number, gain: number, witness: Entry): void {
    const { items, marginals, gains, witnesses } = this;
    let at = this.count++;
    for (; at > 0 && gains[at - 1] < gain; at--) {
      items[at] = items[at - 1];
      marginals[at] = marginals[at - 1];
      gains[at] = gains[at - 1];
      witnesses[at] = witnesses[at - 1];
    }
    items[at] = item;
    marginals[at] = marginal;
    gains[at] = gain;
    witnesses[at] = witness;
  }

  /** A copy of those from place `first` on. */
  copy(first: number, except: Bundle = []): OpenItems {
    const copy = new OpenItems();
    for (let at = first; at < this.count; at++) {
      if (except.includes(this.items[at])) continue;
      copy.insert(this.items[at], this.marginals[at], this.gains[at], this.witnesses[at]);
    }
    return copy;
  }

  /** Those that cost nothing. A chain must have been formed, which they then lead. */
  free(prices: Float64Array): Bundle {
    if (prices[this.items[this.chain[0]]] > 0) return NONE;
    return this.items.slice(0, this.count).filter((item) => prices[item] === 0);
  }

  /** Orders the chain, with no caps yet. */
  formChain(): void {
    const { chain } = this;
    const shares = this.#shares;
    for (let place = 0; place < this.count; place++) {
      const share = this.gains[place] / this.marginals[place];
      shares[place] = share;
      this.caps[place] = Number.POSITIVE_INFINITY;
      let at = place;
      for (; at > 0 && shares[chain[at - 1]] < share; at--) chain[at] = chain[at - 1];
      chain[at] = place;
    }
  }

  /** Lowers each cap to those after it, and the last to `cap`. Returns the last. */
  settleCaps(cap: number): number {
    const { caps, count } = this;
    caps[count - 1] = Math.min(caps[count - 1], cap);
    for (let at = count - 2; at >= 0; at--) caps[at] = Math.min(caps[at], caps[at + 1]);
    return caps[count - 1];
  }

  /**
   * The most that the items from place `first` on can add to the utility of S. An item that adds x ≤ its marginal m
   * costs at least x·p/m, so it gains at most x·(1 − p/m). The sum of that is largest where each link of the chain
   * adds as much as its cap leaves room for.
   */
  mostGain(first: number): number {
    const { chain, caps, marginals } = this;
    let gain = 0;
    let added = 0;
    for (let at = 0; at < this.count; at++) {
      const place = chain[at];
      const room = caps[at] - added;
      if (place < first || room <= 0) continue;
      gain += room < marginals[place] ? room * this.#shares[place] : this.gains[place];
      added += Math.min(room, marginals[place]);
    }
    return gain;
  }
}
