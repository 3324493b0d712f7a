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

/** Items that are out of reach get this much fewer samples. */
const COARSENESS = 12;
const FEWEST_HESSIANS = 4;
/** Where Hessians need bundles of their own, they are picked from a panel that is this much smaller. */
const CANDIDATE_THINNING = 4;
/** A block has turned over once this share of its bundles would change. */
const FAR = 0.7;
/** Panels of shared draws are not balanced, and so noisier. A new one pays only once this share of a bundle is replaced. */
const REPLACED = 0.25;
/** The mean crowding above which a block's items count as substitutes. */
const SUBSTITUTES = 0.5;

/** What fresh samples say about a block at a run's point. */
export interface Reading extends Pick<Estimate, "value" | "marginals" | "grain"> {
  readonly placed: PlacedBlock;
  readonly panelSize: number;
  /** Twice what noise in these marginals is likely to cost, by making the block take too much or too little in all. */
  readonly noise: number;
}

/** From a panel that was drawn at the point. */
export interface FreshReading extends Reading, Estimate {
  /** Its columns are the items that could be bought here. */
  readonly panel: Panel;
}

/** An estimate of the expected value that a block has gained since the main run's point. */
export interface Gain {
  readonly gain: number;
  readonly variance: number;
}

/** From a reading at the main run's point, and from the moving draws that have changed since. */
export interface MovedReading extends Reading, Gain, Pick<Change, "marginalsAfter"> {
  readonly changedDraws: number;
}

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
  const { lottery } = point.layout;
  const isInReach = point.reach();
  function* read(placed: PlacedBlock): Task<FreshReading> {
    const { items } = placed.block;
    const p = point.slice(point.p, placed);
    const ask = (count: number, columns: number[]) =>
      askPanel(placed.respondent, lottery.draw("gradient", items, p, count, random), columns);
    const inReach = placesOf(placed, isInReach);
    const asking = [ask(size, inReach)];
    if (inReach.length < items.length) asking.push(ask(size / COARSENESS, indices(items.length)));
    const panels = yield* together(asking);
    const [panel, x, { curvature }] = [panels[0], point.slice(point.x, placed), point.modelOf(placed)];
    const estimate = estimateFrom(panels, lottery, p, curvature.meanCrowding > SUBSTITUTES);
    const bend = curvature.bendAlong(x, gradientOf(point, placed, estimate.marginals));
    return { placed, ...estimate, panel, panelSize: panel.size, noise: bend > 0 ? growthVariance(panel, x) / bend : 0 };
  }
  return together(blocks.map(read));
}

/**
 * Reads the sampled blocks of many runs that are not far from the main run's point, each as its `baseline` there plus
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

  function* ask({ placed, value, marginals, grain, varianceAlong, panelSize, noise }: FreshReading) {
    const isRead = points.map((point) => placed.isIn(point.absent) && !isFar(point, main, placed));
    if (!isRead.includes(true)) return () => [];
    const from = main.slice(main.p, placed);
    const draws = lottery.movingDraws(placed.block.items, from, size, random);
    const moves = points.map((point, run) => (isRead[run] ? draws.move(point.slice(point.p, placed)) : undefined));
    const panel = yield* askPanel(placed.respondent, draws.query, placesOf(placed, isInReach));

    return (point: Point, run: number): MovedReading[] => {
      const changed = moves[run];
      if (!changed) return [];
      const to = point.slice(point.p, placed);
      const { marginalsAfter, bend, bendVariance } = changeFrom(panel, changed, { lottery, from, to, size, marginals });
      const shifts = to.map((chance, place) => lottery.winChance(chance) - lottery.winChance(from[place]));
      const gain = sum(shifts.map((shift, place) => shift * marginals[place])) + bend;
      const move = {
        changedDraws: changed.count,
        marginalsAfter,
        gain,
        variance: varianceAlong(shifts) + bendVariance,
      };
      return [{ placed, value: value + gain, marginals: marginalsAfter(marginals), grain, panelSize, noise, ...move }];
    };
  }
  const readers = yield* together(baseline.map(ask));
  return (point, run) => readers.flatMap((read) => read(point, run));
}

/** Whether most of a block's bundles would change on the way from `main`, so that its curvature there says little. */
export function hasTurnedOver({ p }: Point, main: Point, { start, block }: PlacedBlock): boolean {
  const { draws } = main.layout.lottery;
  let unchanged = 1;
  for (let entry = start; entry < start + block.items.length; entry++)
    unchanged *= 1 - draws * Math.abs(p[entry] - main.p[entry]);
  return unchanged < 1 - FAR;
}

/** Whether a block has moved so far that a panel of its own is less noisy than the change from `main`. */
export function isFar(point: Point, main: Point, placed: PlacedBlock): boolean {
  if (!hasTurnedOver(point, main, placed)) return false;
  if (main.layout.lottery.isIndependent) return true;
  const [from, to] = [main, point].map((at) => at.slice(at.p, placed));
  return sum(to.map((chance, place) => Math.abs(chance - from[place]))) > REPLACED * (sum(from) + sum(to));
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

/**
 * Moves a block's model this share of the way to a reading. A marginal that no sample showed counts as half seen: a
 * model's gradient of 0 would stay 0 however much the block lost.
 */
export function absorb(point: Point, { placed, marginals, value, grain, panelSize }: Reading, share: number): void {
  const blend = (modelled: number, measured: number): number => modelled + share * (measured - modelled);
  const seen = marginals.map((marginal, at) =>
    Math.max(marginal, Math.min(grain, point.layout.singletons[placed.start + at]) / (2 * panelSize)),
  );
  const gradient = gradientOf(point, placed, seen).map((slope, at) => blend(point.gradient[placed.start + at], slope));
  point.remodel(placed, gradient, blend(point.values[placed.place], value));
}

/** Adds the Hessians at about `count` bundles of each reading to its block's model. */
export function* measureCurvature(
  point: Point,
  readings: readonly FreshReading[],
  count: number,
  random: Random,
): Task<void> {
  const { lottery } = point.layout;
  function* candidatesFor({ placed, panel }: FreshReading): Task<Panel> {
    if (lottery.isIndependent) return panel;
    const size = panel.size / CANDIDATE_THINNING;
    const draws = lottery.draw("hessian", placed.block.items, point.slice(point.p, placed), size, random);
    return yield* askPanel(placed.respondent, draws, panel.columns);
  }
  function* measure(reading: FreshReading): Task<void> {
    const { placed, panel } = reading;
    // A Hessian costs the square of the items, so a wide block gets fewer.
    const affordable = Math.max(FEWEST_HESSIANS, (2 * panel.size) / panel.columns.length);
    const bundles = tellingBundles(yield* candidatesFor(reading), Math.min(count, affordable), random);
    const earlier = point.modelOf(placed).curvature;
    const curvature = yield* earlier.extended(placed.respondent, placed.block.items, panel.columns, bundles);
    point.remodel(placed, point.slice(point.gradient, placed), point.values[placed.place], curvature);
  }
  yield* together(readings.map(measure));
}
