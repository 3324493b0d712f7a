import { WIRE_LIMITS } from "#protocol";
import { NETWORK_LIMITS } from "./limits.js";

const FIRST_VALUES = 16;
/** A bundle and one toggle: the least that makes progress through a row. */
const FEWEST_VALUES = 2;
const FASTEST_GROWTH = 256;
/** The step by which a slow bidder is tried on other sizes. */
const CAUTIOUS_STEP = 4;

interface Timing {
  readonly values: number;
  readonly seconds: number;
}

function withinLimits(values: number): number {
  return Math.max(FEWEST_VALUES, Math.min(Math.floor(values), WIRE_LIMITS.batchValues));
}

/** Between batches of nearly one size, a difference in time is noise. */
function differInSize(first: Timing, second: Timing): boolean {
  return Math.max(first.values, second.values) >= 1.5 * Math.min(first.values, second.values);
}

/** What a batch takes whatever its size, such as one call of a solver: where the line through both meets size 0. */
function fixedSeconds(first: Timing, second: Timing): number {
  const perValue = (first.seconds - second.seconds) / (first.values - second.values);
  return Math.max(0, Math.min(first.seconds - perValue * first.values, first.seconds, second.seconds));
}

/** Sizes a bidder's batches, so that an honest one stays inside the answer deadline in few round trips. */
export class BatchSizer {
  readonly #answerSeconds: number;
  #values: number;
  #allValues = 0;
  #allSeconds = 0;
  #latest?: Timing;
  /** The last batch before `#latest` that differs from it in size. */
  #contrast?: Timing;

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
    return this.#values === WIRE_LIMITS.batchValues ? WIRE_LIMITS.openAsks : 1;
  }

  observe(values: number, seconds: number): void {
    const latest = { values, seconds };
    const contrast = [this.#latest, this.#contrast].find((earlier) => earlier && differInSize(earlier, latest));
    [this.#latest, this.#contrast] = [latest, contrast];
    this.#allValues += values;
    this.#allSeconds += seconds;
    const byPace = this.#sizeByPace(latest);
    this.#values = withinLimits(
      contrast ? Math.max(byPace, this.#sizeByFixedCost(latest, contrast)) : this.#sizeToContrast(latest, byPace),
    );
  }

  /**
   * As if all time went into values: grows toward a tenth of the deadline, and shrinks only past a fifth.
   * Growth goes by the pace over all batches too, since one that a bidder answers from its cache proves little.
   */
  #sizeByPace({ values, seconds }: Timing): number {
    const latest = this.#answerSeconds * (values / seconds);
    const overall = this.#answerSeconds * (this.#allValues / this.#allSeconds);
    return seconds > this.#answerSeconds / 5
      ? Math.min(this.#values, latest / 5)
      : Math.max(this.#values, Math.min(latest / 10, overall / 10, values * FASTEST_GROWTH));
  }

  /** No shrinking saves a fixed cost. The values may take as long again, up to a third of the time that it leaves. */
  #sizeByFixedCost(latest: Timing, contrast: Timing): number {
    const fixed = fixedSeconds(latest, contrast);
    const allowed = Math.min(fixed, (this.#answerSeconds - fixed) / 3);
    if (allowed <= 0) return 0;
    const fitting = latest.values * (allowed / (latest.seconds - fixed));
    if (2 * fitting < latest.values) return Math.min(this.#values, 2 * fitting);
    // The line is trusted only a little beyond the sizes that were tried.
    const span = Math.abs(latest.values - contrast.values);
    const trusted = Math.min(CAUTIOUS_STEP * latest.values, latest.values + CAUTIOUS_STEP * span);
    return Math.max(this.#values, Math.min(fitting, trusted));
  }

  /** One size alone cannot tell a fixed cost from slow values, so another is tried: a smaller one if there is any. */
  #sizeToContrast(latest: Timing, byPace: number): number {
    const { values, seconds } = latest;
    if (values < this.#values / 2 || differInSize(latest, { values: withinLimits(byPace), seconds })) return byPace;
    if (values > FEWEST_VALUES) return values / CAUTIOUS_STEP;
    const perValue = seconds / values;
    const isTooSlowAnyway = perValue > NETWORK_LIMITS.secondsPerValue;
    return isTooSlowAnyway || seconds + perValue < this.#answerSeconds ? values + 1 : values;
  }
}
