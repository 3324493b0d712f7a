import type { Random } from "#random";
import type { Auction } from "../core/mechanism.js";
import type { Task } from "../core/task.js";
import { climb } from "./climb.js";
import type { Point } from "./point.js";
import { sampledGap } from "./sampled-gap.js";
import { absorb, measureCurvature, readAfresh } from "./sampling.js";
import { tolerancesFor } from "./tolerances.js";

/** Small panels find the way. None of them may judge, since one can pass by luck. */
const SCOUTING_SIZES = [25, 49];
const LEAST_JUDGING_SIZE = 121;
const [LEAST_GROWTH, MOST_GROWTH] = [1.3, 1.7];
/** Samples of the gradient for each one of the curvature, and the fewest of those. */
const [CURVATURE_THINNING, CURVATURE_SAMPLES] = [32, 4];
/** Earlier panels speak through the model, which has carried them some way. They keep this share of their weight. */
const [SCOUTS_KEEP, JUDGES_KEEP] = [0.4, 0.8];

export interface MainRun {
  readonly gap: number;
  readonly converged: boolean;
}

/** Maximises F. Each panel first judges the point that it was drawn at, and only if that fails helps to move it. */
export function* runMain(auction: Auction, point: Point, random: Random, onStep: (gap: number) => void): Task<MainRun> {
  const { layout } = point;
  for (let pass = 0, wantedSize = LEAST_JUDGING_SIZE, absorbed = 0; ; pass++) {
    const tolerances = tolerancesFor(auction, point);
    const summit = yield* climb(point, tolerances, onStep);
    if (layout.sampled.length === 0) {
      return { gap: summit.gap, converged: summit.gap <= tolerances.allowed * point.welfare };
    }

    const isScouting = pass < SCOUTING_SIZES.length;
    const readings = yield* readAfresh(point, isScouting ? SCOUTING_SIZES[pass] : wantedSize, random, layout.sampled);
    const [{ panelSize }] = readings;
    if (!isScouting) {
      const judges = readings.filter(({ placed }) => placed.isIn(point.absent));
      const { gap, welfare } = yield* sampledGap(point, judges, tolerances);
      const excess = gap / (tolerances.enough * welfare);
      if (!(excess > 1) || panelSize >= tolerances.panelSize) {
        return { gap, converged: gap <= tolerances.allowed * welfare };
      }
      // This panel is about to halve the error of the point itself.
      wantedSize = Math.min(
        tolerances.panelSize,
        wantedSize * Math.max(LEAST_GROWTH, Math.min(MOST_GROWTH, excess / 2)),
      );
    }
    yield* measureCurvature(point, readings, Math.max(CURVATURE_SAMPLES, panelSize / CURVATURE_THINNING), random);
    absorbed = absorbed * (isScouting ? SCOUTS_KEEP : JUDGES_KEEP) + panelSize;
    for (const reading of readings) absorb(point, reading, panelSize / absorbed);
  }
}
