import type { Curvature } from "./curvature.js";
import type { Lottery } from "./lottery.js";

/** Keeps a gradient that a long extrapolation has raised from overflowing. */
const LARGEST_FACTOR = 1e13;

/** A block at the point where it was measured. */
export interface Measurement {
  readonly x: Float64Array;
  readonly gradient: Float64Array;
  readonly value: number;
  readonly curvature: Curvature;
  readonly singletons: Float64Array;
}

let scratch = new Float64Array(0);

/** For each item, how much more of itself and its substitutes there is at `x[start]` and on than at `from`. */
function crowdingAt({ places, crowding }: Curvature, x: Float64Array, start: number, from: Float64Array): Float64Array {
  const size = places.length;
  if (scratch.length < 2 * from.length) scratch = new Float64Array(4 * from.length);
  const falls = scratch.fill(0, from.length, from.length + size);
  for (let place = 0; place < from.length; place++) falls[place] = x[start + place] - from[place];
  for (let row = 0; row < size; row++) {
    const shift = falls[places[row]];
    if (shift === 0) continue;
    for (let column = 0, at = row * size; column < size; column++)
      falls[from.length + column] += shift * crowding[at + column];
  }
  for (let row = 0; row < size; row++) falls[places[row]] = falls[from.length + row];
  return falls;
}

/**
 * Of k shared draws, how many are left for each item beside those that go to it and its substitutes. Its gradient is the
 * singleton times (room/k)^(k − 1) if they are perfect ones, which bounds the room where the samples saw none.
 */
function roomsOf({ x, gradient, curvature, singletons }: Measurement, draws: number): Float64Array {
  const taken = crowdingAt(curvature, x, 0, new Float64Array(x.length));
  return gradient.map((slope, place) =>
    Math.max(draws - taken[place], draws * (slope / singletons[place]) ** (1 / (draws - 1))),
  );
}

/**
 * A sampled block's gradient near the point where it was measured. Each item's falls as if it had only perfect
 * substitutes, whose x is the others' times their crowding. That is exact for those and for additive items. The ascent
 * climbs on it without asking anything.
 */
export class LocalModel {
  readonly curvature: Curvature;
  readonly #measured: Measurement;
  readonly #lottery: Lottery;
  /** Absent where items are independent. */
  readonly #rooms?: Float64Array;

  constructor(measured: Measurement, lottery: Lottery) {
    this.curvature = measured.curvature;
    this.#measured = measured;
    this.#lottery = lottery;
    this.#rooms = lottery.isIndependent ? undefined : roomsOf(measured, lottery.draws);
  }

  /** Writes the gradient at `x[start]` and on, and returns the value there. */
  evaluate(x: Float64Array, gradient: Float64Array, start: number): number {
    const { x: from, gradient: slopes } = this.#measured;
    const [lottery, rooms] = [this.#lottery, this.#rooms];
    const falls = crowdingAt(this.curvature, x, start, from);
    let { value } = this.#measured;
    for (let place = 0; place < from.length; place++) {
      const before = slopes[place];
      gradient[start + place] = before;
      if (before === 0) continue;
      const share = rooms ? falls[place] / rooms[place] : 0;
      const fall = rooms ? lottery.draws * share : falls[place];
      const factor = fall === 0 ? 1 : Math.min(LARGEST_FACTOR, rooms ? lottery.missChance(share) : Math.exp(-fall));
      const meanFactor = Math.abs(fall) < 1e-6 ? 1 : (1 - factor * (1 - share)) / fall;
      gradient[start + place] *= factor;
      value += (x[start + place] - from[place]) * before * meanFactor;
    }
    return value;
  }
}
