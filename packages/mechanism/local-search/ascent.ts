import { type Column, waterLevel } from "./column.js";
import type { Point } from "./point.js";

function hasSpare(spent: number, budget: number): boolean {
  return spent < budget * (1 - 1e-9);
}

interface Survey {
  readonly gap: number;
  /** An item's imbalance is its own gap, as a share of what its budget is worth at its top gradient. */
  readonly meanImbalance: number;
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
  #unbalanced: Column[] = [];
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
    this.#step = point.layout.tuning.ascent.stepShare;
    this.#plain = point.x.slice(0, size);
    this.#candidates = new Int32Array(size);
    this.#next = new Float64Array(size);
    this.#ends = new Int32Array(columns.length + 1);
    this.#heights = new Float64Array(longest);
    this.#moved = new Int32Array(size);
    this.#shifts = new Float64Array(size);
    this.#slopes = new Float64Array(size);
  }

  get #momentum(): number {
    return this.#streak / (this.#streak + 3);
  }

  get hasNothingToMove(): boolean {
    return this.#unbalanced.length === 0;
  }

  /** Measures the gap, and picks the items to move: those whose imbalance is above `tolerated`. */
  survey(tolerated: number): Survey {
    const { tops, gaps, layout } = this.#point;
    const { columns } = layout;
    let [gap, meanImbalance] = [0, 0];
    this.#unbalanced = [];
    for (let index = 0; index < columns.length; index++) {
      if (gaps[index] === 0) continue;
      const imbalance = gaps[index] / (columns[index].budget * tops[index]);
      gap += gaps[index];
      meanImbalance += imbalance / columns.length;
      if (imbalance > tolerated) this.#unbalanced.push(columns[index]);
    }
    return { gap, meanImbalance };
  }

  move(): void {
    this.#adaptStep();
    const unbalanced = this.#unbalanced;
    const ends = this.#ends;
    let alignment = 0;
    for (let k = 0; k < unbalanced.length; k++) {
      ends[k + 1] = this.#pickCandidates(unbalanced[k], ends[k]);
      alignment += this.#stepColumn(unbalanced[k], ends[k], ends[k + 1]);
    }
    // Momentum starts again once it works against the gradient.
    this.#streak = alignment < 0 ? 0 : this.#streak + 1;
    this.#movedCount = 0;
    for (let k = 0; k < unbalanced.length; k++) this.#runAhead(unbalanced[k], ends[k], ends[k + 1], this.#momentum);
  }

  /** A secant rule: the step stays below the reciprocal of the curvature met on the last move. */
  #adaptStep(): void {
    const { gradient, layout } = this.#point;
    const { stepShare, stepGrowth, steepestFall } = layout.tuning.ascent;
    let [bend, length] = [0, 0];
    for (let k = 0; k < this.#movedCount; k++) {
      const fall = Math.log(this.#slopes[k] / gradient[this.#moved[k]]) || 0;
      bend += this.#shifts[k] * Math.max(-steepestFall, Math.min(steepestFall, fall));
      length += this.#shifts[k] ** 2;
    }
    // A long drift along a near tie hides the stiff directions from this rule, so the step stops growing during one.
    const growth = 1 + stepGrowth * (1 - this.#momentum);
    this.#step = Math.min(1, bend > 0 ? (stepShare * length) / bend : 1, this.#step * growth);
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
    const { steepestFall } = this.#point.layout.tuning.ascent;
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
      heights[k - start] = x[entry] + step * (x[entry] > 0 ? Math.max(-steepestFall, pull) : pull);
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
