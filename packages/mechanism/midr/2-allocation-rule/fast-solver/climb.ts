import type { Task } from "../../../core/task.js";
import { Ascent } from "./ascent.js";
import type { Point } from "./point.js";
import type { Tolerances } from "./tolerances.js";

/** Items that are worth too little to show in the total gap get this many more steps to settle. */
const GRACE_STEPS = 100;
const STEPS_PER_STRETCH = 16;

export interface Summit {
  /** The value of the paper's linear program there. */
  readonly gap: number;
  readonly steps: number;
}

/** Moves the point uphill on its formulas and local models, asking nothing, until its gap is small. */
export function* climb(point: Point, limits: Tolerances, onStep?: (gap: number) => void): Task<Summit> {
  const { aim } = limits;
  const ascent = new Ascent(point);
  for (let steps = 0, graceSteps = point.sampledBlocks.length > 0 ? 0 : GRACE_STEPS; ; steps++) {
    if (steps % STEPS_PER_STRETCH === 0) yield;
    point.evaluate();
    const { gap, unevenness } = ascent.survey(aim / 2);
    onStep?.(gap);
    const isSettled = gap <= aim * point.welfare && (unevenness <= 10 * aim || --graceSteps < 0);
    if (isSettled || steps === limits.steps) return { gap, steps };
    ascent.move();
  }
}
