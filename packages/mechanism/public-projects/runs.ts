import { Random } from "#random";
import type { Task } from "../core/task.js";
import { climb } from "./ascent.js";
import { type Electorate, sizeFor } from "./electorate.js";
import { askPanel, type Panel } from "./panel.js";
import type { PanelAnswers } from "./reweighting.js";
import { type Run, runOf, Search } from "./search.js";

/** The main run aims below the runs without a voter, so that what it leaves undone is in nobody's price. */
const EXACT = { main: 1e-13, without: 1e-10, promised: 1e-7, maxSteps: 500, stepsToPromise: 20_000 };
const SAMPLED_MAIN = 1e-7;
/** The size of the panels that find the way from the start. */
const SCOUTS = 64;

/** What the runs without a voter share. The sizes are public. */
interface Panels {
  /** The panel that x was fitted to, so that its noise cancels in a price. */
  readonly anchor: Panel;
  /** A panel at x that no run has used until it comes to this size. */
  fresh(size: number): Task<Panel>;
}

export interface MainRun extends Run {
  readonly panels?: Panels;
}

const usualSize = ({ auction }: Electorate): number => sizeFor(auction, 2 ** 18, 512, 2048);

function* solveExactly(
  { auction, book, choose }: Electorate,
  start: Float64Array,
  tolerance: number,
  without?: number,
) {
  const problem = { objective: book.objective(without), choose, tolerance, maxSteps: EXACT.maxSteps };
  const first = runOf(yield* climb(problem, start), EXACT.promised);
  const isInDoubt = auction.bidders.some((_, voter) => voter !== without && auction.evidence.isAgainst(voter));
  if (first.gap <= first.allowed || isInDoubt) return first;
  // Near ties can be slow. More steps are spent only on the gap that is promised.
  const slower = { ...problem, tolerance: EXACT.promised, maxSteps: EXACT.stepsToPromise };
  return runOf(yield* climb(slower, first.weights), EXACT.promised);
}

function evenStart({ voters, auction, choose }: Electorate): Float64Array {
  const wanted = new Set(voters.flatMap(({ profile }) => profile.support));
  return Float64Array.from(auction.items, (_, at) => (wanted.has(at) ? Math.min(1, choose / wanted.size) : 0));
}

/** The first run to need a size asks for it, and the others wait for that one. */
function sharedPanels({ auction, choose, sampled }: Electorate, centre: Float64Array): Panels["fresh"] {
  const panels = new Map<number, Panel | undefined>();
  return function* (size) {
    if (!panels.has(size)) {
      panels.set(size, undefined);
      panels.set(size, yield* askPanel(sampled, centre, choose, size, new Random(auction.seed, "projects", size)));
    }
    for (; ; yield) {
      const panel = panels.get(size);
      if (panel) return panel;
    }
  };
}

function* solveSampled(electorate: Electorate): Task<MainRun> {
  const { auction, choose, sampled } = electorate;
  const random = new Random(auction.seed, "projects", "main");
  const search = new Search(electorate, SAMPLED_MAIN);
  let latest: Panel | undefined;
  function* askAll(weights: Float64Array, size: number): Task<PanelAnswers[]> {
    latest = yield* askPanel(sampled, weights, choose, size, random);
    return latest.answerSets();
  }
  const scouted = yield* search.travel(evenStart(electorate), SCOUTS, askAll);
  const fitted = yield* search.travel(scouted, usualSize(electorate), askAll);
  const anchor = latest;
  const run = yield* search.certify(fitted, usualSize(electorate), askAll);
  return { ...run, panels: anchor && { anchor, fresh: sharedPanels(electorate, run.weights) } };
}

export function solveMain(electorate: Electorate): Task<MainRun> {
  if (electorate.sampled.length > 0) return solveSampled(electorate);
  return solveExactly(electorate, evenStart(electorate), EXACT.main);
}

/** The voter's answers reach this run only through its starting point and the centres of the shared panels. */
export function* solveWithout(electorate: Electorate, voter: number, { weights, panels }: MainRun): Task<Run> {
  const { auction, sampled } = electorate;
  if (!panels || sampled.every(({ bidder }) => bidder === voter)) {
    return yield* solveExactly(electorate, weights, EXACT.without, voter);
  }
  // A price is measured against one voter's share of the welfare.
  const search = new Search(electorate, auction.settings.epsilon / Math.max(10, auction.bidders.length), voter);
  let answerSets: readonly PanelAnswers[] = panels.anchor.answerSets(voter);
  const fitted = yield* search.travel(weights, usualSize(electorate), function* (at, size) {
    answerSets = yield* search.recentre(answerSets, at, size);
    return answerSets;
  });
  return yield* search.certify(fitted, usualSize(electorate), function* (at, size) {
    return yield* search.recentre((yield* panels.fresh(size)).answerSets(voter), at, size);
  });
}
