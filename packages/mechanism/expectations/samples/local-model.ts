import type { Curvature } from "./curvature.js";

/** Keeps a gradient that a long extrapolation has raised from overflowing. */
const LARGEST_RISE = 30;

let exponents = new Float64Array(0);

/**
 * A sampled block's gradient near the point where it was measured: each log g falls in a straight line as x grows. That
 * is exact for additive items and for perfect substitutes. The ascent climbs on it without asking anything.
 */
export class LocalModel {
  /** Where it was measured. */
  readonly x: Float64Array;
  readonly gradient: Float64Array;
  readonly value: number;
  readonly curvature: Curvature;

  constructor(x: Float64Array, gradient: Float64Array, value: number, curvature: Curvature) {
    this.x = x;
    this.gradient = gradient;
    this.value = value;
    this.curvature = curvature;
  }

  /** Writes the gradient at `x[start]` and on, and returns the value there. */
  evaluate(x: Float64Array, gradient: Float64Array, start: number): number {
    const { places, crowding } = this.curvature;
    const size = places.length;
    if (exponents.length < size) exponents = new Float64Array(2 * size);
    const pulls = exponents.fill(0, 0, size);
    for (let row = 0; row < size; row++) {
      const shift = x[start + places[row]] - this.x[places[row]];
      if (shift === 0) continue;
      for (let column = 0, at = row * size; column < size; column++) pulls[column] += shift * crowding[at + column];
    }

    let { value } = this;
    for (let place = 0, row = 0; place < this.x.length; place++) {
      const before = this.gradient[place];
      const shift = x[start + place] - this.x[place];
      const fall = row < size && places[row] === place ? pulls[row++] : shift;
      if (before === 0 || fall === 0) {
        gradient[start + place] = before;
        if (before > 0) value += shift * before;
        continue;
      }
      const factor = Math.exp(Math.min(LARGEST_RISE, -fall));
      gradient[start + place] = before * factor;
      value += shift * before * (Math.abs(fall) < 1e-6 ? 1 : (1 - factor) / fall);
    }
    return value;
  }
}
