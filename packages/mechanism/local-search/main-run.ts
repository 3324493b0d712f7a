import type { Random } from "#random";
import type { Auction } from "../core/mechanism.js";
import type { GapParts, Verdict } from "../core/result.js";
import { climb } from "./climb.js";
import type { Point } from "./point.js";
import { sampledGap } from "./sampled-gap.js";
import { absorb, measureCurvature, readAfresh } from "./sampling.js";
import { type Judgement, limitsOf, verdictOf } from "./verdict.js";

export interface MainRun {
  readonly gap: number;
  readonly gapParts?: GapParts;
  readonly verdict: Verdict;
}

/** Maximises F. Each panel first judges the point that it was drawn at, and only if that fails helps to move it. */
export function* runMain(auction: Auction, point: Point, random: Random, onStep: (gap: number) => void) {
  const { firstDraws, growth, mostDraws, scoutingPasses, fewestToJudge, trust } = auction.tuning.sampling;
  const { sampled } = point.layout;
  for (let pass = 0; ; pass++) {
    const [limits, isScouting] = [limitsOf(auction, point), pass < scoutingPasses];
    const summit = yield* climb(point, limits, onStep);
    const wanted = Math.max(firstDraws * growth ** pass, isScouting ? 0 : fewestToJudge);
    const readings = yield* readAfresh(point, Math.min(mostDraws, wanted), random, sampled);
    // Voters in a pool are also read one by one, for the runs without them, but count only once.
    const judges = readings.filter(({ placed }) => placed.isIn(point.absent));
    const draws = readings[0]?.panelSize;
    let judged: (Judgement & Pick<MainRun, "gapParts">) | undefined;
    if (sampled.length === 0) judged = { gap: summit.gap, welfare: point.welfare };
    else if (!isScouting) judged = { ...(yield* sampledGap(point, judges, limits)), draws };
    const verdict = judged && verdictOf(judged, limits);
    const { gap = 0, gapParts } = judged ?? {};
    if (verdict) return { run: { gap, ...(gapParts && { gapParts }), verdict }, readings };

    yield* measureCurvature(point, readings, random);
    // The first panel was read before any curvature was known, so the second replaces it.
    for (const reading of readings) absorb(point, reading, isScouting ? 1 : trust);
  }
}
