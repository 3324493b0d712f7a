const MULTIPLIER = 0x5deece66dn;

/** The numbers of `java.util.Random`, by which papers name their instances. It is no source of secrets. */
export class JavaRandom {
  #state: bigint;

  constructor(seed: bigint) {
    this.#state = BigInt.asUintN(48, seed ^ MULTIPLIER);
  }

  /** A generator whose seed is this one's `nextLong`. */
  stream(): JavaRandom {
    const half = (): bigint => BigInt.asIntN(32, BigInt(this.#bits(32)));
    return new JavaRandom((half() << 32n) + half());
  }

  between(low: number, high: number): number {
    return low + ((this.#bits(26) * 2 ** 27 + this.#bits(27)) / 2 ** 53) * (high - low);
  }

  /** `nextInt`, for a bound that is no power of two. */
  below(bound: number): number {
    for (;;) {
      const drawn = this.#bits(31);
      if (drawn - (drawn % bound) + bound <= 2 ** 31) return drawn % bound;
    }
  }

  #bits(count: number): number {
    this.#state = BigInt.asUintN(48, this.#state * MULTIPLIER + 11n);
    return Number(this.#state >> BigInt(48 - count));
  }
}
