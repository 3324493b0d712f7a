import { sum } from "#support";
import type { Task } from "../core/task.js";

/** Expected welfare at a point x of the range, and its gradient. */
interface Slope {
  readonly value: number;
  readonly gradient: Float64Array;
}

export type Objective = (weights: Float64Array) => Slope;

export interface Climb {
  /** x. */
  readonly weights: Float64Array;
  readonly value: number;
  readonly gap: number;
  /** It stopped where the objective is no longer to be trusted. */
  readonly isAtEdge: boolean;
}

export interface AscentProblem {
  readonly objective: Objective;
  readonly choose: number;
  /** The relative gap at which to stop. */
  readonly tolerance: number;
  readonly maxSteps: number;
  readonly isTrusted?: (weights: Float64Array) => boolean;
}

const BISECTIONS = 56;
const BACKTRACKS = 20;
const STEPS_PER_STRETCH = 16;
const [LEAST_STRIDE, MOST_STRIDE] = [1e-3, 1e4];

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) total += a[index] * b[index];
  return total;
}

/** The most that (y − x)·g reaches over the range: y takes the k steepest projects. */
export function gapOf(weights: Float64Array, gradient: Float64Array, choose: number): number {
  const steepest = gradient.filter((slope) => slope > 0).sort();
  return Math.max(0, sum(steepest.slice(-choose)) - dot(weights, gradient));
}

/** The point of the range that is nearest to `scores` less a common level, and spends all that it can. */
function fill(scores: Float64Array, choose: number): Float64Array {
  const clip = (score: number) => Math.max(0, Math.min(1, score));
  const wanted = scores.filter((score) => score > Number.NEGATIVE_INFINITY).sort();
  if (wanted.length <= choose) return scores.map((score) => (score > Number.NEGATIVE_INFINITY ? 1 : 0));
  // The level lies within 1 of the k-th highest score.
  const lastPlace = wanted[wanted.length - choose];
  const near = wanted.filter((score) => score > lastPlace - 1);
  let [low, high] = [-1, 1];
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = (low + high) / 2;
    let spent = 0;
    for (let index = 0; index < near.length; index++) spent += clip(near[index] - lastPlace - middle);
    if (spent > choose) low = middle;
    else high = middle;
  }
  return scores.map((score) => clip(score - lastPlace - high));
}

/** The Barzilai–Borwein stride, for steps along the logarithm of the gradient. */
function nextStride(moved: Float64Array, before: Float64Array, after: Float64Array): number {
  const falls = before.map((slope, at) => (slope > 0 && after[at] > 0 ? Math.log(slope / after[at]) : 0));
  const bend = dot(moved, falls);
  return bend > 0 ? Math.max(LEAST_STRIDE, Math.min(MOST_STRIDE, dot(moved, moved) / bend)) : MOST_STRIDE;
}

/** Moves towards `target` as far as is trusted, then back by the secant rule for as long as it has overshot. */
function advance({ objective, isTrusted }: AscentProblem, weights: Float64Array, slope: Slope, target: Float64Array) {
  const direction = target.map((weight, project) => weight - weights[project]);
  const along = (share: number) =>
    share === 1 ? target : weights.map((weight, project) => weight + share * direction[project]);
  const rise = dot(direction, slope.gradient);
  let share = 1;
  while (isTrusted?.(along(share)) === false && share > 1e-6) share *= 0.75;
  for (let tries = 0; ; tries++) {
    const reached = objective(along(share));
    const endRise = dot(direction, reached.gradient);
    if (endRise >= -rise / 2 || rise <= 0 || tries === BACKTRACKS) {
      return { weights: along(share), slope: reached, isAtEdge: tries === 0 && share < 1 };
    }
    share *= Math.max(0.1, rise / (rise - endRise));
  }
}

/** Projected ascent along the logarithm of the gradient, which treats large and small values alike. */
export function* climb(problem: AscentProblem, start: Float64Array): Task<Climb> {
  const { objective, choose, tolerance, maxSteps } = problem;
  let here = { weights: start, slope: objective(start), isAtEdge: false };
  for (let step = 0, stride = 1; ; step++) {
    const { weights, slope, isAtEdge } = here;
    const { value, gradient } = slope;
    const gap = gapOf(weights, gradient, choose);
    const isDone = gap <= tolerance * Math.abs(value) || isAtEdge || step === maxSteps;
    if (isDone) return { weights, value, gap, isAtEdge };

    const steepest = gradient.reduce((most, other) => Math.max(most, other), Number.MIN_VALUE);
    const scores = weights.map((weight, at) => weight + stride * Math.log(Math.max(0, gradient[at]) / steepest));
    here = advance(problem, weights, slope, fill(scores, choose));
    const moved = here.weights.map((weight, project) => weight - weights[project]);
    stride = nextStride(moved, gradient, here.slope.gradient);
    if (step % STEPS_PER_STRETCH === STEPS_PER_STRETCH - 1) yield;
  }
}
