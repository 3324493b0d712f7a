import { type Column, waterLevel } from "./column.js";
import type { Point } from "./point.js";

/** An entry whose gradient is this far below its item's best, in logarithms, is pushed down no harder. */
const DEEPEST = -3;
/** A gradient that falls to 0 counts as having fallen by this factor. */
const FAINTEST = 1e-3;
const STEP_GROWTH = 0.1;
const GROWTH_FADES_AFTER = 20;
/** With momentum, a step of the full reciprocal of the curvature keeps the stiffest direction ringing. */
const STEP_SAFETY = 0.6;
/** Only to keep the step above 0. Where one need takes nearly all of the draws, the curvature has no bound. */
const SMALLEST_STEP = 1e-12;

function hasSpare(spent: number, budget: number): boolean {
  return spent < budget * (1 - 1e-9);
}

interface Survey {
  readonly gap: number;
  /** The mean over the items of each one's gap as a share of its own worth. */
  readonly unevenness: number;
}

/**
 * Projected ascent on the logarithm of the gradient, with Nesterov's momentum. A step of 1 is water-filling: the
 * best split of an item if no other item moved. Items that substitute for each other need shorter steps, and near
 * ties need the momentum. Logarithms make it blind to the scale of each item's values.
 */
export class Ascent {
  readonly #point: Point;
  /** Where the steps alone lead. The point itself runs ahead of this. */
  readonly #plain: Float64Array;
  /** The entries that this move may change, item after item, with their next plain point and each item's end. */
  readonly #candidates: Int32Array;
  readonly #next: Float64Array;
  readonly #ends: Int32Array;
  readonly #heights: Float64Array;
  /** The entries of the last move, with their changes and their gradients before it. */
  readonly #moved: Int32Array;
  readonly #shifts: Float64Array;
  readonly #slopes: Float64Array;
  #movedCount = 0;
  #restless: Column[] = [];
  #step: number;
  #streak = 0;

  constructor(point: Point) {
    const { columns } = point.layout;
    let [size, longest] = [0, 0];
    for (const { entries } of columns) {
      size = Math.max(size, entries[entries.length - 1] + 1);
      longest = Math.max(longest, entries.length);
    }
    this.#point = point;
    this.#step = point.layout.firstStep;
    this.#plain = point.x.slice(0, size);
    this.#candidates = new Int32Array(size);
    this.#next = new Float64Array(size);
    this.#ends = new Int32Array(columns.length + 1);
    this.#heights = new Float64Array(longest);
    this.#moved = new Int32Array(size);
    this.#shifts = new Float64Array(size);
    this.#slopes = new Float64Array(size);
  }

  /** The last survey picked nothing to move. */
  get isCalm(): boolean {
    return this.#restless.length === 0;
  }

  /** Measures the gap, and picks the items to move: those whose own relative gap is above `calm`. */
  survey(calm: number): Survey {
    const { tops, gaps, layout } = this.#point;
    const { columns } = layout;
    let [gap, unevenness] = [0, 0];
    this.#restless = [];
    for (let index = 0; index < columns.length; index++) {
      if (gaps[index] === 0) continue;
      const relativeGap = gaps[index] / (columns[index].budget * tops[index]);
      gap += gaps[index];
      unevenness += relativeGap / columns.length;
      if (relativeGap > calm) this.#restless.push(columns[index]);
    }
    return { gap, unevenness };
  }

  move(): void {
    this.#adaptStep();
    const restless = this.#restless;
    const ends = this.#ends;
    let alignment = 0;
    for (let k = 0; k < restless.length; k++) {
      ends[k + 1] = this.#pickCandidates(restless[k], ends[k]);
      alignment += this.#stepColumn(restless[k], ends[k], ends[k + 1]);
    }
    // Momentum starts again once it works against the gradient.
    this.#streak = alignment < 0 ? 0 : this.#streak + 1;
    const momentum = this.#streak / (this.#streak + 3);
    this.#movedCount = 0;
    for (let k = 0; k < restless.length; k++) this.#runAhead(restless[k], ends[k], ends[k + 1], momentum);
  }

  /** A secant rule: the step stays below the reciprocal of the curvature met on the last move. */
  #adaptStep(): void {
    const { gradient } = this.#point;
    let bend = 0;
    let length = 0;
    for (let k = 0; k < this.#movedCount; k++) {
      const before = this.#slopes[k];
      const after = gradient[this.#moved[k]];
      const floor = FAINTEST * Math.max(before, after);
      if (floor > 0) bend += this.#shifts[k] * Math.log(Math.max(floor, before) / Math.max(floor, after));
      length += this.#shifts[k] ** 2;
    }
    const limit = bend > 0 ? (STEP_SAFETY * length) / bend : 1;
    // A long drift along a near tie hides the stiff directions from this rule, so the step stops growing during one.
    const growth = 1 + STEP_GROWTH / (1 + (this.#streak / GROWTH_FADES_AFTER) ** 2);
    this.#step = Math.max(SMALLEST_STEP, this.#step / 4, Math.min(1, limit, this.#step * growth));
  }

  /**
   * Lists from `start` on the item's entries that can change, and returns where the list ends. Unless there is budget
   * to spare, an entry at 0 must beat a holder to enter, and most do not.
   */
  #pickCandidates({ entries, budget }: Column, start: number): number {
    const { x, gradient } = this.#point;
    let weakest = Number.POSITIVE_INFINITY;
    let spent = 0;
    for (let k = 0; k < entries.length; k++) {
      if (x[entries[k]] === 0) continue;
      weakest = Math.min(weakest, gradient[entries[k]]);
      spent += x[entries[k]];
    }
    const bar = hasSpare(spent, budget) ? 0 : weakest;
    let end = start;
    for (let k = 0; k < entries.length; k++) {
      const entry = entries[k];
      if (gradient[entry] > bar || x[entry] > 0 || this.#plain[entry] > 0) this.#candidates[end++] = entry;
    }
    return end;
  }

  /** Writes the candidates' next plain point, and returns how well the step agrees with the momentum. */
  #stepColumn(column: Column, start: number, end: number): number {
    const { x, gradient } = this.#point;
    const candidates = this.#candidates;
    const heights = this.#heights;
    const { budget, cap } = column;
    let top = 0;
    let spent = 0;
    for (let k = start; k < end; k++) {
      if (x[candidates[k]] < cap) top = Math.max(top, gradient[candidates[k]]);
      spent += x[candidates[k]];
    }
    // Spare budget is water-filled, and that jump is no momentum.
    const isFilling = hasSpare(spent, budget);
    const step = isFilling ? 1 : this.#step;
    for (let k = start; k < end; k++) {
      const entry = candidates[k];
      const pull = Math.log(gradient[entry] / top);
      heights[k - start] = x[entry] + step * (x[entry] > 0 ? Math.max(DEEPEST, pull) : pull);
    }
    const level = waterLevel(heights, end - start, column);
    let alignment = 0;
    for (let k = start; k < end; k++) {
      const entry = candidates[k];
      this.#next[k] = Math.min(cap, Math.max(0, heights[k - start] - level));
      if (isFilling) this.#plain[entry] = this.#next[k];
      alignment += (this.#next[k] - x[entry]) * (this.#next[k] - this.#plain[entry]);
    }
    return alignment;
  }

  #runAhead(column: Column, start: number, end: number, momentum: number): void {
    const point = this.#point;
    const candidates = this.#candidates;
    const heights = this.#heights;
    for (let k = start; k < end; k++) {
      const next = this.#next[k];
      // What has reached 0 or the cap stays there, whatever the level.
      if (next === 0) heights[k - start] = Number.NEGATIVE_INFINITY;
      else if (next === column.cap) heights[k - start] = Number.POSITIVE_INFINITY;
      else heights[k - start] = next + momentum * (next - this.#plain[candidates[k]]);
      this.#plain[candidates[k]] = next;
    }
    const level = waterLevel(heights, end - start, column);
    for (let k = start; k < end; k++) {
      const entry = candidates[k];
      const intensity = Math.min(column.cap, Math.max(0, heights[k - start] - level));
      if (intensity === point.x[entry]) continue;
      this.#moved[this.#movedCount] = entry;
      this.#shifts[this.#movedCount] = intensity - point.x[entry];
      this.#slopes[this.#movedCount++] = point.gradient[entry];
      point.set(entry, intensity);
    }
  }
}
