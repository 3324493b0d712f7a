import type { Task } from "../core/task.js";
import { Ascent } from "./ascent.js";
import type { Certificate, Point } from "./point.js";
import type { Tolerances } from "./tolerances.js";

/** Items that are worth too little to show in the total gap get this many more steps to settle. */
const GRACE_STEPS = 100;
const STEPS_PER_STRETCH = 16;
/** After a sharper gap has just failed, items are moved until they are this much nearer to their balance. */
const REFINEMENT = 3;

export interface Summit extends Certificate {
  readonly steps: number;
}

/**
 * Moves the point uphill on its formulas and local models, asking nothing, until its gap is small. Where the range has a
 * sharper gap, it first moves only the items that are far out of balance, and tries that one.
 */
export function* climb(point: Point, limits: Tolerances, onStep?: (gap: number) => void): Task<Summit> {
  const { aim } = limits;
  const ascent = new Ascent(point);
  const finest = aim / 2;
  let calm = point.sharperGap ? Math.max(finest, limits.firstCalm ?? 0) : finest;
  for (let steps = 0, graceSteps = point.sampledBlocks.length > 0 ? 0 : GRACE_STEPS; ; steps++) {
    if (steps % STEPS_PER_STRETCH === 0) yield;
    point.evaluate();
    const { gap, unevenness } = ascent.survey(calm);
    onStep?.(gap);
    const enough = aim * point.welfare;
    const isSettled = gap <= enough && (unevenness <= 10 * aim || --graceSteps < 0);
    if (isSettled || steps === limits.steps) return { gap, witness: point, steps };
    if (ascent.isCalm && calm > finest) {
      const sharper = point.sharperGap?.(enough);
      if (sharper && sharper.gap <= enough) return { ...sharper, steps };
      calm = sharper ? Math.max(finest, calm / REFINEMENT) : finest;
      ascent.survey(calm);
    }
    ascent.move();
  }
}
