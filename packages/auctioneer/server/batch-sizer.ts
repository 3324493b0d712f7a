import { WIRE_LIMITS } from "#protocol";
import { NETWORK_LIMITS } from "./limits.js";

const FIRST_VALUES = 16;
/** A bundle and one toggle: the least that makes progress through a row. */
const FEWEST_VALUES = 2;
const FASTEST_GROWTH = 256;
const OPEN_BATCHES = 4;

function withinLimits(values: number): number {
  return Math.max(FEWEST_VALUES, Math.min(Math.floor(values), WIRE_LIMITS.batchValues));
}

/** Sizes a bidder's batches, so that an honest one stays far inside the answer deadline. */
export class BatchSizer {
  readonly #answerSeconds: number;
  #values: number;
  #allValues = 0;
  #allSeconds = 0;

  constructor(answerSeconds: number) {
    this.#answerSeconds = answerSeconds;
    // The slowest pace that is allowed must fit the first batch into half of a short deadline too.
    this.#values = withinLimits(Math.min(FIRST_VALUES, answerSeconds / 2 / NETWORK_LIMITS.secondsPerValue));
  }

  /** The most values that the next batch may want. */
  get values(): number {
    return this.#values;
  }

  /** How many batches may be open. A bidder that is not yet at full size gets one at a time. */
  get window(): number {
    return this.#values === WIRE_LIMITS.batchValues ? OPEN_BATCHES : 1;
  }

  /**
   * Grows toward a tenth of the deadline, and shrinks only past a fifth, so that a long round trip is not punished.
   * Growth goes by the pace over all batches too, since one that a bidder answers from its cache proves little.
   */
  observe(values: number, seconds: number): void {
    this.#allValues += values;
    this.#allSeconds += seconds;
    const latest = this.#answerSeconds * (values / seconds);
    const overall = this.#answerSeconds * (this.#allValues / this.#allSeconds);
    const next =
      seconds > this.#answerSeconds / 5
        ? Math.min(this.#values, latest / 5)
        : Math.max(this.#values, Math.min(latest / 10, overall / 10, values * FASTEST_GROWTH));
    this.#values = withinLimits(next);
  }
}
