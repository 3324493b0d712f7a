/** Numbers distinct bit masks 0, 1, 2, … in order of arrival. A `Map` would need a string for every look-up. */
export class MaskIndex {
  /** The length of a mask, in 32-bit words. */
  readonly words: number;
  #masks: Int32Array;
  #slots = new Int32Array(64).fill(-1);
  #size = 0;

  constructor(bits: number) {
    this.words = (bits + 31) >> 5;
    this.#masks = new Int32Array(32 * this.words);
  }

  get size(): number {
    return this.#size;
  }

  /** The number of the mask at `source[start]`, which is added if it is new. */
  intern(source: Int32Array, start: number): number {
    const slot = this.#slotOf(source, start);
    if (this.#slots[slot] >= 0) return this.#slots[slot];
    const id = this.#size++;
    this.#slots[slot] = id;
    for (let word = 0; word < this.words; word++) this.#masks[id * this.words + word] = source[start + word];
    if (2 * this.#size === this.#slots.length) this.#grow();
    return id;
  }

  #slotOf(source: Int32Array, start: number): number {
    const { words } = this;
    let hash = 0;
    for (let word = 0; word < words; word++) {
      hash = Math.imul(hash ^ source[start + word], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
      hash ^= hash >>> 13;
    }
    for (const last = this.#slots.length - 1; ; hash++) {
      const id = this.#slots[hash & last];
      if (id < 0) return hash & last;
      let word = 0;
      while (word < words && this.#masks[id * words + word] === source[start + word]) word++;
      if (word === words) return hash & last;
    }
  }

  #grow(): void {
    const masks = new Int32Array(2 * this.#masks.length);
    masks.set(this.#masks);
    this.#masks = masks;
    this.#slots = new Int32Array(2 * this.#slots.length).fill(-1);
    for (let id = 0; id < this.#size; id++) this.#slots[this.#slotOf(masks, id * this.words)] = id;
  }
}
