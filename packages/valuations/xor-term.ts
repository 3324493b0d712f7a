import type { Bundle } from "#bundles";
import type { BundleBid, ExclusiveBids, Term } from "./part.js";

const NONE = -1;
const SEVERAL = -2;

/** Worth the best bid whose items are all held. */
export class XorTerm implements Term {
  /** The best first. */
  private readonly bids: readonly BundleBid[];
  private readonly isHeld: Uint8Array;
  /** For each item, the value once it is toggled. Valid within one query. */
  private readonly toggledValues: Float64Array;

  constructor({ bids }: ExclusiveBids, itemCount: number) {
    this.bids = [...bids].sort((a, b) => b.value - a.value);
    this.isHeld = new Uint8Array(itemCount);
    this.toggledValues = new Float64Array(itemCount);
  }

  value(bundle: Bundle): number {
    this.mark(bundle, 1);
    const value = this.valueAt(this.firstHeld(0));
    this.mark(bundle, 0);
    return value;
  }

  addChanges(bundle: Bundle, toggles: Bundle, changes: Float64Array, start: number): number {
    const { bids, toggledValues } = this;
    this.mark(bundle, 1);
    const best = this.firstHeld(0);
    const value = this.valueAt(best);
    toggledValues.fill(value);
    // An added item matters only if it completes a better bid, and a dropped one only if the best bid has it.
    for (let bid = best - 1; bid >= 0; bid--) {
      const missing = this.missingFrom(bids[bid]);
      if (missing >= 0) toggledValues[missing] = bids[bid].value;
    }
    for (const item of best < bids.length ? bids[best].items : []) {
      this.isHeld[item] = 0;
      toggledValues[item] = this.valueAt(this.firstHeld(best + 1));
      this.isHeld[item] = 1;
    }
    this.mark(bundle, 0);
    for (let t = 0; t < toggles.length; t++) changes[start + t] += toggledValues[toggles[t]] - value;
    return value;
  }

  private mark(bundle: Bundle, flag: 0 | 1): void {
    for (let at = 0; at < bundle.length; at++) this.isHeld[bundle[at]] = flag;
  }

  private valueAt(bid: number): number {
    return bid < this.bids.length ? this.bids[bid].value : 0;
  }

  /** The number of bids if none from `from` on is held. */
  private firstHeld(from: number): number {
    let bid = from;
    while (bid < this.bids.length && this.missingFrom(this.bids[bid]) !== NONE) bid++;
    return bid;
  }

  /** The one item of the bid that is not held, or else `NONE` or `SEVERAL`. */
  private missingFrom({ items }: BundleBid): number {
    let missing = NONE;
    for (const item of items) {
      if (this.isHeld[item]) continue;
      if (missing !== NONE) return SEVERAL;
      missing = item;
    }
    return missing;
  }
}
