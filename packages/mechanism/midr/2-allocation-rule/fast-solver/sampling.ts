import type { Random } from "#random";
import { indices, sum } from "#support";
import type { Profile } from "../../../core/profile.js";
import { type Task, together } from "../../../core/task.js";
import {
  type Change,
  changeFrom,
  type Estimate,
  estimateFrom,
  growthVariance,
  meanValue,
  tellingBundles,
} from "../../../expectations/samples/estimates.js";
import { drawBundles } from "../../../expectations/samples/independent-draws.js";
import { MovingDraws } from "../../../expectations/samples/moving-draws.js";
import { askPanel, type Panel } from "../../../expectations/samples/panel.js";
import { topGradient } from "../../1-range/range.js";
import type { PlacedBlock } from "./layout.js";
import type { Point } from "./point.js";

/** An item that is worth less alone than this share of its price is far from being bought. */
const NEAR = 0.9;
/** Such items get this much fewer samples. */
const COARSENESS = 12;
const FEWEST_HESSIANS = 4;
/** A block is far from the main run's point once this share of its bundles would change. */
const FAR = 0.7;
/** The mean crowding above which a block's items count as substitutes. */
const SUBSTITUTES = 0.5;

/** What fresh samples say about a block at a run's point. */
export interface Reading extends Pick<Estimate, "value" | "marginals"> {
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

export const profileOf = ({ layout }: Point, { bidder }: PlacedBlock): Profile => layout.models[bidder].profile;

/** Marks the entries that have a chance here, or could come to have one. A marginal is at most the singleton. */
export function reachAt(
  { layout, x, gradient, absent }: Point,
  marks = new Uint8Array(x.length),
): Uint8Array<ArrayBuffer> {
  const { singletons, firstEntry } = layout;
  for (const column of layout.columns) {
    const least = NEAR * topGradient(column, gradient);
    for (const entry of column.entries) {
      const isAbsent = entry >= firstEntry[absent] && entry < firstEntry[absent + 1];
      if (!isAbsent && (x[entry] > 0 || singletons[entry] >= least)) marks[entry] = 1;
    }
  }
  return marks;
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
  const isInReach = reachAt(point);
  function* read(placed: PlacedBlock): Task<FreshReading> {
    const { items } = placed.block;
    const p = point.slice(point.p, placed);
    const ask = (count: number, columns: number[]) =>
      askPanel(profileOf(point, placed), drawBundles(items, p, count, random), columns);
    const inReach = placesOf(placed, isInReach);
    const asking = [ask(size, inReach)];
    if (inReach.length < items.length) asking.push(ask(size / COARSENESS, indices(items.length)));
    const panels = yield* together(asking);
    const [panel, x, { curvature }] = [panels[0], point.slice(point.x, placed), point.modelOf(placed)];
    const estimate = estimateFrom(panels, p, curvature.meanCrowding > SUBSTITUTES);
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
  const isInReach = reachAt(main);
  for (const point of points) reachAt(point, isInReach);

  function* ask({ placed, value, marginals, varianceAlong, panelSize, noise }: FreshReading) {
    const from = main.slice(main.p, placed);
    const draws = new MovingDraws(placed.block.items, from, size, random);
    const isRead = (point: Point) => placed.bidder !== point.absent && !isFar(point, main, placed);
    const moves = points.map((point) => (isRead(point) ? draws.move(point.slice(point.p, placed)) : undefined));
    const panel = yield* askPanel(profileOf(main, placed), draws.query, placesOf(placed, isInReach));

    return (point: Point, run: number): MovedReading[] => {
      const changed = moves[run];
      if (!changed) return [];
      const to = point.slice(point.p, placed);
      const { marginalsAfter, bend, bendVariance } = changeFrom(panel, changed, from, to, size);
      const shifts = to.map((chance, place) => chance - from[place]);
      const gain = sum(shifts.map((shift, place) => shift * marginals[place])) + bend;
      const move = {
        changedDraws: changed.count,
        marginalsAfter,
        gain,
        variance: varianceAlong(shifts) + bendVariance,
      };
      return [{ placed, value: value + gain, marginals: marginalsAfter(marginals), panelSize, noise, ...move }];
    };
  }
  const readers = yield* together(baseline.map(ask));
  return (point, run) => readers.flatMap((read) => read(point, run));
}

/** Whether most of a block's bundles would change on the way from `main`, so that samples from there say little. */
export function isFar({ p }: Point, main: Point, { start, block }: PlacedBlock): boolean {
  let unchanged = 1;
  for (let entry = start; entry < start + block.items.length; entry++)
    unchanged *= 1 - Math.abs(p[entry] - main.p[entry]);
  return unchanged < 1 - FAR;
}

/** What a block gains between two points, from values alone on a panel at each. Takes one round. */
export function* readFarGain(point: Point, main: Point, placed: PlacedBlock, size: number, random: Random): Task<Gain> {
  const [before, after] = yield* together(
    [main, point].map(function* (at) {
      const draws = drawBundles(placed.block.items, at.slice(at.p, placed), size, random);
      return meanValue(yield* askPanel(profileOf(main, placed), draws, []), at.modelledMarginals(placed));
    }),
  );
  return { gain: after.mean - before.mean, variance: after.variance + before.variance };
}

/** g = e^(−x)·d, within the bounds that every marginal keeps. */
export function gradientOf({ decay, layout }: Point, { start }: PlacedBlock, marginals: Float64Array): Float64Array {
  return marginals.map(
    (marginal, at) => decay[start + at] * Math.max(0, Math.min(marginal, layout.singletons[start + at])),
  );
}

/**
 * Moves a block's model this share of the way to a reading. A marginal that no sample showed counts as half seen: a
 * model's gradient of 0 would stay 0 however much the block lost.
 */
export function absorb(point: Point, { placed, marginals, value, panelSize }: Reading, share: number): void {
  const blend = (modelled: number, measured: number): number => modelled + share * (measured - modelled);
  const seen = marginals.map((marginal, at) =>
    Math.max(marginal, point.layout.singletons[placed.start + at] / (2 * panelSize)),
  );
  const gradient = gradientOf(point, placed, seen).map((slope, at) => blend(point.gradient[placed.start + at], slope));
  point.remodel(placed, gradient, blend(point.values[placed.place], value));
}

/** Adds the Hessians at about `count` bundles of each reading to its block's model. Takes one round. */
export function* measureCurvature(
  point: Point,
  readings: readonly FreshReading[],
  count: number,
  random: Random,
): Task<void> {
  function* measure({ placed, panel }: FreshReading): Task<void> {
    // A Hessian costs the square of the items, so a wide block gets fewer.
    const affordable = Math.max(FEWEST_HESSIANS, (2 * panel.size) / panel.columns.length);
    const bundles = tellingBundles(panel, Math.min(count, affordable), random);
    const earlier = point.modelOf(placed).curvature;
    const curvature = yield* earlier.extended(profileOf(point, placed), placed.block.items, panel.columns, bundles);
    point.remodel(placed, point.slice(point.gradient, placed), point.values[placed.place], curvature);
  }
  yield* together(readings.map(measure));
}
