import type { Bundle } from "#bundles";

export interface Entry {
  readonly bundle: Bundle;
  /** NaN until the bidder has answered. */
  value: number;
  /** A search has gone on from this bundle, so the next is likely to find its way known. */
  isVisited: boolean;
}

/** A slot holds the two words of a key, and 1 + the number of its entry. */
const SLOT = 3;
const KEY_BITS = 64;

function mixed(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/**
 * Finds bundles of one bidder's items. Its cursor lets a search look at neighbours without building them. A search
 * spends most of its time here, waiting for memory, which is why this is one flat table and not a `Map`.
 */
export class BundleIndex {
  readonly #entries: Entry[] = [];
  /** Two words for each item. A bundle's key is their exclusive or: a bit each if they are few, and else a hash. */
  readonly #words: Int32Array;
  /** Where keys are hashes, 1 for each of the cursor's items, to check a match against. */
  readonly #held?: Uint8Array;
  #size = 0;
  #slots = new Int32Array(SLOT * 64);
  #slotMask = 63;
  #low = 0;
  #high = 0;

  constructor(items: Bundle) {
    const isHashed = items.length > KEY_BITS;
    this.#words = new Int32Array(2 * (1 + (items.at(-1) ?? 0)));
    for (const [place, item] of items.entries()) {
      if (isHashed) this.#words.set([mixed(2 * place + 1), mixed(2 * place + 2)], 2 * item);
      else this.#words[2 * item + (place >> 5)] = 1 << (place & 31);
    }
    if (isHashed) this.#held = new Uint8Array(this.#words.length / 2);
  }

  moveTo(bundle: Bundle): void {
    this.#low = 0;
    this.#high = 0;
    this.#size = 0;
    this.#held?.fill(0);
    for (let at = 0; at < bundle.length; at++) this.toggle(bundle[at]);
  }

  toggle(item: number): void {
    this.#low ^= this.#words[2 * item];
    this.#high ^= this.#words[2 * item + 1];
    if (!this.#held) return;
    this.#held[item] ^= 1;
    this.#size += 2 * this.#held[item] - 1;
  }

  /** The entry of the cursor's bundle. */
  here(): Entry | undefined {
    return this.#lookUp(this.#low, this.#high, -1);
  }

  /** The entry of the cursor's bundle with one item toggled. The cursor stays. */
  beside(item: number): Entry | undefined {
    return this.#lookUp(this.#low ^ this.#words[2 * item], this.#high ^ this.#words[2 * item + 1], item);
  }

  /** Moves the cursor, as does `add`. */
  find(bundle: Bundle): Entry | undefined {
    this.moveTo(bundle);
    return this.here();
  }

  add(bundle: Bundle): Entry {
    const entry = { bundle, value: Number.NaN, isVisited: false };
    this.moveTo(bundle);
    this.#place(this.#low, this.#high, this.#entries.push(entry));
    if (2 * this.#entries.length > this.#slotMask) this.#grow();
    return entry;
  }

  #firstSlot(low: number, high: number): number {
    return mixed(low ^ Math.imul(high, 0x9e3779b1)) & this.#slotMask;
  }

  #lookUp(low: number, high: number, toggledItem: number): Entry | undefined {
    const slots = this.#slots;
    for (let slot = this.#firstSlot(low, high); slots[SLOT * slot + 2] !== 0; slot = (slot + 1) & this.#slotMask) {
      if (slots[SLOT * slot] !== low || slots[SLOT * slot + 1] !== high) continue;
      const entry = this.#entries[slots[SLOT * slot + 2] - 1];
      if (!this.#held || this.#matches(entry.bundle, this.#held, toggledItem)) return entry;
    }
    return undefined;
  }

  /** Whether `bundle` is the cursor's with the item toggled, or as it is where the item is −1. */
  #matches(bundle: Bundle, held: Uint8Array, item: number): boolean {
    if (bundle.length !== this.#size + (item < 0 ? 0 : 1 - 2 * held[item])) return false;
    for (let at = 0; at < bundle.length; at++) if ((held[bundle[at]] === 1) === (bundle[at] === item)) return false;
    return true;
  }

  #place(low: number, high: number, number: number): void {
    let slot = this.#firstSlot(low, high);
    while (this.#slots[SLOT * slot + 2] !== 0) slot = (slot + 1) & this.#slotMask;
    this.#slots[SLOT * slot] = low;
    this.#slots[SLOT * slot + 1] = high;
    this.#slots[SLOT * slot + 2] = number;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(2 * old.length);
    this.#slotMask = 2 * this.#slotMask + 1;
    for (let at = 0; at < old.length; at += SLOT) if (old[at + 2] !== 0) this.#place(old[at], old[at + 1], old[at + 2]);
  }
}
