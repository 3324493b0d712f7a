import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { sum } from "#support";
import type { Answer } from "../core/evidence.js";
import { TUNING } from "./tuning.js";

/** Answers are exact. This share of the mean variance only keeps the covariance matrix invertible. */
const JITTER = 1e-6;
/** Bundles that differ by less than this share of their weight differ only in items that the bidder ignores. */
const SAME = 1e-3;
/** An item below this share of the full weight counts as ignored. */
const IGNORED = 5e-3;
/** Of the normal prior on the logarithms of synergy and roughness. */
const LOG_VARIANCE = 9;
const [LEAST_STRIDE, FIRST_STRIDE, MOST_STRIDE] = [0.05, 0.3, 1];

export interface Prediction {
  readonly mean: number;
  readonly deviation: number;
}

/**
 * A Gaussian process of one bidder's values. Each item has a weight, which is near 0 if the bidder ignores it. Two
 * bundles that share the weight s, and differ by the weight d, have the covariance (s + synergy·s²) / (1 + roughness·d).
 */
export class Model {
  readonly weights: Float64Array;
  /** For each item, the answers whose bundles hold it. */
  readonly holders: number[][];
  readonly count: number;
  readonly #synergy: number;
  readonly #roughness: number;
  /** The weight that each two bundles share. */
  readonly #shared: Float64Array[];
  readonly #sizes: Float64Array;
  readonly #values: Float64Array;
  readonly #inverse: Float64Array[];
  /** The inverse of the covariance matrix, times the values. */
  readonly #coefficients: Float64Array;
  /** The likeliest factor on all covariances. */
  readonly #variance: number;
  readonly #scratch: Float64Array;

  /** `logs` has the logarithms of the weights, as multiples of 1/m, then of synergy and roughness. */
  constructor(answers: readonly Answer[], logs: Float64Array) {
    this.weights = logs.subarray(0, -2).map((log) => Math.exp(log) / (logs.length - 2));
    [this.#synergy, this.#roughness] = logs.subarray(-2).map(Math.exp);
    this.count = answers.length;
    this.holders = Array.from(this.weights, () => []);
    for (const [at, { bundle }] of answers.entries()) for (const item of bundle) this.holders[item].push(at);
    this.#shared = answers.map(({ bundle }) => {
      const shared = new Float64Array(this.count);
      for (const item of bundle) this.share(shared, item, 1);
      return shared;
    });
    const sizes = Float64Array.from(this.#shared, (shared, at) => shared[at]);
    const covariances = this.#shared.map((row, a) => row.map((s, b) => this.#kernel(s, sizes[a] + sizes[b] - 2 * s)));
    const jitter = (JITTER * sum(covariances.map((row, at) => row[at]))) / this.count;
    for (const [at, row] of covariances.entries()) row[at] += jitter;
    const inverse = new CholeskyDecomposition(new Matrix(covariances)).solve(Matrix.eye(this.count));
    const values = Matrix.columnVector(answers.map(({ value }) => value));
    const coefficients = inverse.mmul(values);
    this.#sizes = sizes;
    this.#values = new Float64Array(values.to1DArray());
    this.#inverse = inverse.to2DArray().map((row) => new Float64Array(row));
    this.#coefficients = new Float64Array(coefficients.to1DArray());
    this.#variance = coefficients.dot(values) / this.count;
    this.#scratch = new Float64Array(this.count);
  }

  #kernel(shared: number, distance: number): number {
    return (shared + this.#synergy * shared * shared) / (1 + this.#roughness * distance);
  }

  ignores(item: number): boolean {
    return this.weights[item] * this.weights.length < IGNORED;
  }

  /** Adds an item to the weight that a bundle shares with each answer, or with the sign −1 takes it out. */
  share(shared: Float64Array, item: number, sign: number): void {
    const holders = this.holders[item];
    const change = sign * this.weights[item];
    for (let at = 0; at < holders.length; at++) shared[holders[at]] += change;
  }

  /** For a bundle of the weight `size`, which has `shared` in common with each answer. */
  predict(shared: Float64Array, size: number): Prediction {
    const covariances = this.#scratch;
    let mean = 0;
    let explained = 0;
    for (let a = 0; a < this.count; a++) {
      const covariance = this.#kernel(shared[a], size + this.#sizes[a] - 2 * shared[a]);
      const row = this.#inverse[a];
      let earlier = 0;
      for (let b = 0; b < a; b++) earlier += row[b] * covariances[b];
      covariances[a] = covariance;
      mean += covariance * this.#coefficients[a];
      explained += covariance * (2 * earlier + row[a] * covariance);
    }
    return { mean, deviation: Math.sqrt(this.#variance * Math.max(0, this.#kernel(size, 0) - explained)) };
  }

  /**
   * Complements make cliffs that a smooth model misses. This takes a new bundle to be as good as the best answer of no
   * more weight, or as a heavier one times the square of their weights' ratio. But it is worth no more than its
   * share, by weight, of an answer that contains it.
   */
  predictBoldly(shared: Float64Array, size: number): Prediction {
    let [best, cap] = [0, Number.POSITIVE_INFINITY];
    for (let a = 0; a < this.count; a++) {
      if (size + this.#sizes[a] - 2 * shared[a] < SAME * size) return { mean: this.#values[a], deviation: 0 };
      const ratio = Math.min(1, size / this.#sizes[a]);
      if (size - shared[a] <= SAME * size) cap = Math.min(cap, this.#values[a] * ratio);
      best = Math.max(best, this.#values[a] * ratio * ratio);
    }
    const mean = Math.min(best, cap);
    return { mean, deviation: mean };
  }

  /** Of the answers' log-likelihood by `logs`: half the sum of (c·cᵀ / variance − inverse) times each kernel's slope. */
  slopes(): Float64Array {
    const [synergy, roughness, sizes, coefficients] = [this.#synergy, this.#roughness, this.#sizes, this.#coefficients];
    const bySize = new Float64Array(this.count);
    let [bySynergy, byRoughness] = [0, 0];
    const byShared = this.#shared.map((row, a) =>
      row.map((shared, b) => {
        const distance = sizes[a] + sizes[b] - 2 * shared;
        const misfit = (coefficients[a] * coefficients[b]) / (this.#variance || 1) - this.#inverse[a][b];
        const pull = misfit / (2 * (1 + roughness * distance));
        const byDistance = -pull * roughness * this.#kernel(shared, distance);
        bySynergy += pull * synergy * shared * shared;
        byRoughness += byDistance * distance;
        bySize[a] += 2 * byDistance;
        return pull * (1 + 2 * synergy * shared) - 2 * byDistance;
      }),
    );
    const byWeight = this.holders.map((holders, item) => {
      let slope = 0;
      for (const a of holders) {
        slope += bySize[a];
        for (const b of holders) slope += byShared[a][b];
      }
      return slope * this.weights[item];
    });
    return Float64Array.from([...byWeight, bySynergy, byRoughness]);
  }
}

/** Climbs towards a model's likeliest parameters. A stride grows while its slope keeps its sign (Rprop). */
export class Fitter {
  readonly #logs: Float64Array;
  readonly #strides: Float64Array;

  constructor(itemCount: number) {
    this.#logs = new Float64Array(itemCount + 2);
    this.#strides = this.#logs.map(() => FIRST_STRIDE);
  }

  fit(all: readonly Answer[], steps: number): Model {
    const every = Math.ceil(all.length / TUNING.mostFitted);
    const answers = all.filter((_, at) => at % every === 0);
    const [logs, strides] = [this.#logs, this.#strides];
    for (let step = 1; ; step++) {
      const model = new Model(answers, logs);
      for (const [at, slope] of model.slopes().entries()) {
        const isWeight = at < logs.length - 2;
        const sign = Math.sign(slope + (isWeight ? TUNING.pull : -logs[at] / LOG_VARIANCE));
        const stride = Math.abs(strides[at]) * (sign * strides[at] > 0 ? 1.2 : 0.5);
        strides[at] = sign * Math.min(MOST_STRIDE, Math.max(LEAST_STRIDE, stride));
        logs[at] = Math.min(logs[at] + strides[at], isWeight ? 0 : Number.POSITIVE_INFINITY);
      }
      if (step >= steps) return model;
    }
  }
}
