import type { Random } from "#random";
import { indices, sum } from "#support";
import { type Task, together } from "../core/task.js";
import {
  type Change,
  changeFrom,
  type Estimate,
  estimateFrom,
  growthVariance,
  meanValue,
  tellingBundles,
} from "../expectations/samples/estimates.js";
import { askPanel, type Panel } from "../expectations/samples/panel.js";
import type { PlacedBlock } from "./layout.js";
import type { Point } from "./point.js";

/** What fresh samples say about a block at a run's point. */
export interface Reading extends Pick<Estimate, "value" | "marginals"> {
  readonly placed: PlacedBlock;
  readonly panelSize: number;
  /** Twice what noise in these marginals is likely to cost, by making the block take too much or too little in all. */
  readonly noise: number;
}

/** From a panel that was drawn at the point, whose columns are the items that could be bought there. */
export type FreshReading = Reading & Estimate & { readonly panel: Panel };

/** An estimate of the expected value that a block has gained since the main run's point. */
export interface Gain {
  readonly gain: number;
  readonly variance: number;
}

/** From a reading at the main run's point, and from the moving draws that have changed since. */
export type MovedReading = Reading & Gain & Pick<Change, "marginalsAfter">;

function placesOf({ start, block }: PlacedBlock, marks: Uint8Array): number[] {
  return indices(block.items.length).filter((place) => marks[start + place] === 1);
}

/** Reads sampled blocks, each on a panel of about `size` bundles. Takes one round. */
export function readAfresh(
  point: Point,
  size: number,
  random: Random,
  blocks = point.sampledBlocks,
): Task<FreshReading[]> {
  if (blocks.length === 0) return together([]);
  const { lottery, tuning } = point.layout;
  const isInReach = point.reach();
  function* read(placed: PlacedBlock): Task<FreshReading> {
    const { items } = placed.block;
    const p = point.slice(point.p, placed);
    const ask = (count: number, columns: number[]) =>
      askPanel(placed.respondent, lottery.draw("gradient", items, p, count, random), columns);
    const inReach = placesOf(placed, isInReach);
    const asking = [ask(size, inReach)];
    if (inReach.length < items.length) asking.push(ask(size / tuning.sampling.coarseness, indices(items.length)));
    const panels = yield* together(asking);
    const [panel, x, { curvature }] = [panels[0], point.slice(point.x, placed), point.modelOf(placed)];
    const estimate = estimateFrom(panels, { lottery, from: p, crowding: curvature.meanCrowding }, tuning);
    const bend = curvature.bendAlong(x, gradientOf(point, placed, estimate.marginals));
    return { placed, ...estimate, panel, panelSize: panel.size, noise: bend > 0 ? growthVariance(panel, x) / bend : 0 };
  }
  return together(blocks.map(read));
}

/**
 * Reads the sampled blocks of many runs that get no panel of their own, each as its `baseline` there plus
 * the change. A block has `size` moving draws for all the runs, and only those that change are asked about. Takes one round.
 */
export function* readChanges(
  points: readonly Point[],
  main: Point,
  baseline: readonly FreshReading[],
  size: number,
  random: Random,
): Task<(point: Point, run: number) => MovedReading[]> {
  const { lottery } = main.layout;
  const isInReach = main.reach();
  for (const point of points) point.reach(isInReach);

  function* ask({ placed, value, marginals, varianceAlong, panelSize, noise }: FreshReading) {
    const isRead = points.map(
      (point) => placed.isIn(point.absent) && !(lottery.isBalanced && hasTurnedOver(point, main, placed)),
    );
    if (!isRead.includes(true)) return () => [];
    const from = main.slice(main.p, placed);
    const draws = lottery.movingDraws(placed.block.items, from, size, random);
    const moves = points.map((point, run) => (isRead[run] ? draws.move(point.slice(point.p, placed)) : undefined));
    const panel = yield* askPanel(placed.respondent, draws.query, placesOf(placed, isInReach));

    const start = { lottery, from, size, marginals, crowding: main.modelOf(placed).curvature.meanCrowding };
    return (point: Point, run: number): MovedReading[] => {
      const changed = moves[run];
      if (!changed) return [];
      const to = point.slice(point.p, placed);
      const { marginalsAfter, bend, bendVariance } = changeFrom(panel, changed, { ...start, to });
      const shifts = to.map((chance, place) => lottery.winChance(chance) - lottery.winChance(from[place]));
      const gain = sum(shifts.map((shift, place) => shift * marginals[place])) + bend;
      const move = { marginalsAfter, gain, variance: varianceAlong(shifts) + bendVariance };
      return [{ placed, value: value + gain, marginals: marginalsAfter(marginals), panelSize, noise, ...move }];
    };
  }
  const readers = yield* together(baseline.map(ask));
  return (point, run) => readers.flatMap((read) => read(point, run));
}

/** Whether most of a block's bundles would change on the way from `main`, so that its curvature there says little. */
export function hasTurnedOver({ p }: Point, main: Point, { start, block }: PlacedBlock): boolean {
  const { lottery, tuning } = main.layout;
  let unchanged = 1;
  for (let entry = start; entry < start + block.items.length; entry++)
    unchanged *= 1 - lottery.draws * Math.abs(p[entry] - main.p[entry]);
  return unchanged < 1 - tuning.sampling.changedShare;
}

/** What a block gains between two points, from values alone on a panel at each. Takes one round. */
export function* readFarGain(point: Point, main: Point, placed: PlacedBlock, size: number, random: Random): Task<Gain> {
  const { lottery } = main.layout;
  const [before, after] = yield* together(
    [main, point].map(function* (at) {
      const p = at.slice(at.p, placed);
      const panel = yield* askPanel(placed.respondent, lottery.draw("value", placed.block.items, p, size, random), []);
      return meanValue(panel, lottery, p, at.modelledMarginals(placed));
    }),
  );
  return { gain: after.mean - before.mean, variance: after.variance + before.variance };
}

/** g = decay·d, within the bounds that every marginal keeps. */
export function gradientOf({ decay, layout }: Point, { start }: PlacedBlock, marginals: Float64Array): Float64Array {
  return marginals.map(
    (marginal, at) => decay[start + at] * Math.max(0, Math.min(marginal, layout.singletons[start + at])),
  );
}

/** Moves a block's model this share of the way to a reading. */
export function absorb(point: Point, { placed, marginals, value }: Reading, share: number): void {
  const blend = (modelled: number, measured: number): number => modelled + share * (measured - modelled);
  const gradient = gradientOf(point, placed, marginals).map((slope, at) =>
    blend(point.gradient[placed.start + at], slope),
  );
  point.remodel(placed, gradient, blend(point.values[placed.place], value));
}

/** Adds the Hessians at a few bundles to each reading's model. */
export function* measureCurvature(point: Point, readings: readonly FreshReading[], random: Random): Task<void> {
  const { lottery, tuning } = point.layout;
  function* measure({ placed, panel }: FreshReading): Task<void> {
    const { respondent, block } = placed;
    const own = lottery.hessianDraws?.(block.items, point.slice(point.p, placed), tuning.sampling.firstDraws, random);
    const candidates = own ? yield* askPanel(respondent, own, panel.columns) : panel;
    const bundles = tellingBundles(candidates, tuning.sampling.hessians, random);
    const curvature = yield* point
      .modelOf(placed)
      .curvature.extended(respondent, block.items, panel.columns, bundles, tuning.sampling);
    point.remodel(placed, point.slice(point.gradient, placed), point.values[placed.place], curvature);
  }
  yield* together(readings.map(measure));
}
