import type { Bundle } from "#bundles";
import type { Synergy, Term } from "./part.js";

/** Works out each toggled bundle afresh, since one item can change what all the others are worth. */
export class SynergyTerm implements Term {
  private readonly isHeld: Uint8Array;

  constructor(
    private readonly synergy: Synergy,
    itemCount: number,
  ) {
    this.isHeld = new Uint8Array(itemCount);
  }

  value(bundle: Bundle): number {
    this.isHeld.fill(0);
    for (let at = 0; at < bundle.length; at++) this.isHeld[bundle[at]] = 1;
    return this.synergy.worth(this.isHeld);
  }

  addChanges(bundle: Bundle, toggles: Bundle, changes: Float64Array, start: number): number {
    const value = this.value(bundle);
    for (let t = 0; t < toggles.length; t++) {
      this.isHeld[toggles[t]] ^= 1;
      changes[start + t] += this.synergy.worth(this.isHeld) - value;
      this.isHeld[toggles[t]] ^= 1;
    }
    return value;
  }
}
