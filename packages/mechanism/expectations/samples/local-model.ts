import type { Curvature } from "./curvature.js";
import type { Falloff, Lottery } from "./lottery.js";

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
 * A sampled block's gradient near the point where it was measured. Each item's falls as if it had only perfect
 * substitutes, whose x is the others' times their crowding. That is exact for those and for additive items. The ascent
 * climbs on it without asking anything.
 */
export class LocalModel {
  readonly curvature: Curvature;
  readonly #measured: Measurement;
  readonly #falloff: Falloff;

  constructor(measured: Measurement, lottery: Lottery) {
    const { x, gradient, curvature, singletons } = measured;
    this.curvature = curvature;
    this.#measured = measured;
    this.#falloff = lottery.falloff(gradient, singletons, () =>
      crowdingAt(curvature, x, 0, new Float64Array(x.length)),
    );
  }

  /** Writes the gradient at `x[start]` and on, and returns the value there. */
  evaluate(x: Float64Array, gradient: Float64Array, start: number): number {
    const { x: from, gradient: slopes } = this.#measured;
    const taken = crowdingAt(this.curvature, x, start, from);
    let { value } = this.#measured;
    for (let place = 0; place < from.length; place++) {
      const isStill = slopes[place] === 0 || taken[place] === 0;
      const factor = isStill ? 1 : Math.min(LARGEST_FACTOR, this.#falloff.factor(place, taken[place]));
      const meanFactor =
        isStill || Math.abs(taken[place]) < 1e-6 ? 1 : this.#falloff.meanFactor(place, taken[place], factor);
      gradient[start + place] = slopes[place] * factor;
      if (slopes[place] !== 0) value += (x[start + place] - from[place]) * slopes[place] * meanFactor;
    }
    return value;
  }
}
