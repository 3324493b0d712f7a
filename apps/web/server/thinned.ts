/** An evenly spaced sample of a series of unknown length, whose weight stays within a budget. */
export class Thinned<Entry> {
  readonly #budget: number;
  readonly #weigh: (entry: Entry) => number;
  #kept: readonly Entry[] = [];
  #offered = 0;
  #stride = 1;

  constructor(budget: number, weigh: (entry: Entry) => number = () => 1) {
    this.#budget = budget;
    this.#weigh = weigh;
  }

  get kept(): readonly Entry[] {
    return this.#kept;
  }

  /** `make` is called only for an entry that is due, so the time spent grows with the logarithm of the length. */
  offer(make: () => Entry): void {
    if (this.#offered++ % this.#stride !== 0) return;
    this.#kept = [...this.#kept, make()];
    while (this.#kept.length > 1 && this.#weight() > this.#budget) {
      this.#kept = this.#kept.filter((_, position) => position % 2 === 0);
      this.#stride *= 2;
    }
  }

  #weight(): number {
    return this.#kept.reduce((total, entry) => total + this.#weigh(entry), 0);
  }
}
