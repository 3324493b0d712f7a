import type { Task } from "../core/task.js";
import { Ascent } from "./ascent.js";
import type { Certificate, Point } from "./point.js";

/** Between stretches the host can serve its sockets. */
const STEPS_PER_STRETCH = 16;

export interface ClimbLimits {
  /** The gap at which it stops, as a share of the welfare. */
  readonly aim: number;
  readonly mostSteps: number;
  /** If set, it first leaves alone the items whose imbalance is below this, and tries the range's sharper gap. */
  readonly ripple?: number;
}

export type Summit = Certificate & { readonly steps: number };

/** Moves the point uphill on its formulas and local models, asking nothing, until its gap is small. */
export function* climb(point: Point, limits: ClimbLimits, onStep?: (gap: number) => void): Task<Summit> {
  const { aim, mostSteps, ripple = 0 } = limits;
  const { finer, fewSteps, refinement } = point.layout.tuning.ascent;
  const ascent = new Ascent(point);
  // With every imbalance below this, the gap is below the aim.
  const least = aim / (1 + aim);
  let tolerated = Math.max(least, point.sharperGap ? ripple : 0);
  let spareSteps = point.sampledBlocks.length > 0 ? 0 : fewSteps;
  for (let steps = 0; ; steps++) {
    if (steps % STEPS_PER_STRETCH === 0) yield;
    point.evaluate();
    const { gap, meanImbalance } = ascent.survey(tolerated);
    onStep?.(gap);
    const enough = aim * point.welfare;
    // Cheap items do not show in the gap, but set the chances of those who bid on them.
    const isSettled = gap <= enough && (meanImbalance <= finer * aim || --spareSteps < 0);
    if (isSettled || steps === mostSteps) return { gap, witness: point, steps };
    if (ascent.hasNothingToMove && tolerated > least) {
      const sharper = point.sharperGap?.(enough);
      if (sharper && sharper.gap <= enough) return { ...sharper, steps };
      tolerated = Math.max(least, tolerated / refinement);
      ascent.survey(tolerated);
    }
    ascent.move();
  }
}
