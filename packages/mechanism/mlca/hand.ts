import { type Bundle, toggled } from "#bundles";
import type { Model } from "./model.js";
import { TUNING } from "./tuning.js";

export const NONE = -1;

/** A bundle that a search has tried for one bidder. */
interface Candidate {
  /** Its predicted value, raised for what is not known. */
  readonly hope: number;
  readonly deviation: number;
  /** Once the bidder has held it: its items, and the highest sum of all bidders' hopes at any such time. */
  bundle?: Bundle;
  welfare: number;
}

/** One bidder's bundle during a search. It predicts each bundle once. */
export class Hand {
  held: Candidate = { hope: 0, deviation: 0, bundle: [], welfare: 0 };
  bundle: Bundle = [];
  readonly #tried = new Map([[0, this.held]]);
  readonly #model: Model;
  readonly #outlook: number | "bold";
  readonly #codes: Float64Array;
  readonly #shared: Float64Array;
  readonly #scratch: Float64Array;
  #size = 0;
  #key = 0;

  /** `outlook` is the deviations to add to a prediction. A bundle's key is the sum of its items' random `codes`. */
  constructor(model: Model, outlook: number | "bold", codes: Float64Array) {
    [this.#model, this.#outlook, this.#codes] = [model, outlook, codes];
    this.#shared = new Float64Array(model.count);
    this.#scratch = new Float64Array(model.count);
  }

  /** Before a new search. The predictions are kept. */
  reset(): void {
    for (const item of this.bundle) this.trade(item, NONE);
    for (const candidate of this.#tried.values()) candidate.welfare = Number.NEGATIVE_INFINITY;
  }

  /** A bidder gets one unit of an item at most, and a bold one none of an item that it ignores. */
  canTake(item: number): boolean {
    return item === NONE || !(this.bundle.includes(item) || (this.#outlook === "bold" && this.#model.ignores(item)));
  }

  /** What it would hold after giving up one item and taking another. Either may be `NONE`. */
  after(given: number, taken: number): Candidate {
    const key = this.#keyAfter(given, taken);
    const known = this.#tried.get(key);
    if (known) return known;
    const [model, outlook, shared] = [this.#model, this.#outlook, this.#scratch];
    shared.set(this.#shared);
    const size = this.#shift(shared, given, taken);
    const { mean, deviation } = outlook === "bold" ? model.predictBoldly(shared, size) : model.predict(shared, size);
    const hope = outlook === "bold" ? mean : mean + outlook * deviation;
    const candidate = { hope, deviation, bundle: undefined, welfare: Number.NEGATIVE_INFINITY };
    this.#tried.set(key, candidate);
    return candidate;
  }

  trade(given: number, taken: number): void {
    this.held = this.after(given, taken);
    this.held.bundle ??= [given, taken].filter((item) => item !== NONE).reduce(toggled, this.bundle);
    this.bundle = this.held.bundle;
    this.#key = this.#keyAfter(given, taken);
    this.#size = this.#shift(this.#shared, given, taken);
  }

  /** The bundles that it has held, by how few deviations they lack to be part of an allocation worth `best`. */
  mostPromising(best: number): Bundle[] {
    const goal = this.#outlook === "bold" ? best * TUNING.boldGoal : best;
    const lack = ({ welfare, deviation }: Candidate) => (goal - welfare) / (deviation + Number.MIN_VALUE);
    const held = [...this.#tried.values()].filter(({ welfare }) => Number.isFinite(welfare));
    return held.sort((a, b) => lack(a) - lack(b)).map(({ bundle = [] }) => bundle);
  }

  #keyAfter(given: number, taken: number): number {
    return this.#key - (given === NONE ? 0 : this.#codes[given]) + (taken === NONE ? 0 : this.#codes[taken]);
  }

  #shift(shared: Float64Array, given: number, taken: number): number {
    const model = this.#model;
    if (given !== NONE) model.share(shared, given, -1);
    if (taken !== NONE) model.share(shared, taken, 1);
    return this.#size - (given === NONE ? 0 : model.weights[given]) + (taken === NONE ? 0 : model.weights[taken]);
  }
}
