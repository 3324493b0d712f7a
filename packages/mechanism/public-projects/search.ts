import { Random } from "#random";
import type { Task } from "../core/task.js";
import { type AscentProblem, type Climb, climb, gapOf, type Objective } from "./ascent.js";
import type { Electorate } from "./electorate.js";
import { askPanel } from "./panel.js";
import { type PanelAnswers, readerOf } from "./reweighting.js";

/** The greatest distance at which a set of answers still speaks for x. */
const REACH = 0.5;
const MAX_STEPS = 60;
const MAX_PANELS = 60;
/** Among more voters than this, a run that asks some of them again does so on fewer samples. */
const FEW_VOTERS = 8;
const MOST_THINNING = 8;

export interface Run {
  /** x. */
  readonly weights: Float64Array;
  readonly gap: number;
  /** The largest gap that counts as converged. */
  readonly allowed: number;
}

type AnswerSource = (weights: Float64Array, size: number) => Task<readonly PanelAnswers[]>;

export function runOf({ weights, gap, value }: Omit<Climb, "isAtEdge">, tolerance: number): Run {
  return { weights, gap, allowed: tolerance * Math.max(0, value) };
}

/** One run among voters of whom some are sampled. It climbs to a relative gap of `aim` on the samples in hand. */
export class Search {
  readonly #electorate: Electorate;
  readonly #aim: number;
  readonly #known: Objective;
  readonly #random: Random;

  constructor(electorate: Electorate, aim: number, without?: number) {
    this.#electorate = electorate;
    this.#aim = aim;
    this.#known = electorate.book.objective(without);
    this.#random = new Random(electorate.auction.seed, "projects", "search", without ?? "main");
  }

  /** Climbs on one panel after another, until one holds its own summit or the gap stops falling. */
  *travel(start: Float64Array, size: number, answersAt: AnswerSource): Task<Float64Array> {
    for (let pass = 1, weights = start, lastGap = Number.POSITIVE_INFINITY; ; pass++) {
      const end = yield* climb(this.#problem(yield* answersAt(weights, size)), weights);
      if (!end.isAtEdge || end.gap >= lastGap || pass === MAX_PANELS) return end.weights;
      [weights, lastGap] = [end.weights, end.gap];
    }
  }

  /** Each panel is drawn after x was chosen, so it gives an honest gap for x. Only then may it move x. */
  *certify(start: Float64Array, first: number, fresh: AnswerSource): Task<Run> {
    const { auction, choose } = this.#electorate;
    const most = Math.min(2 ** 15, 2 ** 23 / auction.items.length);
    for (let size = first, weights = start; ; size *= 2) {
      const answerSets = yield* fresh(weights, size);
      const { value, gradient } = this.#problem(answerSets).objective(weights);
      const run = runOf({ weights, value, gap: gapOf(weights, gradient, choose) }, auction.settings.epsilon);
      if (run.gap <= run.allowed || 2 * size > most) return run;
      ({ weights } = yield* climb(this.#problem(answerSets), weights));
    }
  }

  /** Asks again, at `weights`, those voters whose answers leave little room to move from there. */
  *recentre(answerSets: readonly PanelAnswers[], weights: Float64Array, size: number): Task<readonly PanelAnswers[]> {
    const isNear = ({ reweighting }: PanelAnswers): boolean => reweighting.distanceTo(weights) <= 0.7 * REACH;
    const far = answerSets.filter((answerSet) => !isNear(answerSet)).flatMap(({ voters }) => voters);
    if (far.length === 0) return answerSets;
    const { auction, choose } = this.#electorate;
    const each = Math.floor(size / Math.max(1, Math.min(auction.bidders.length / FEW_VOTERS, MOST_THINNING)));
    const panel = yield* askPanel(far, weights, choose, each, this.#random);
    return [...answerSets.filter(isNear), ...panel.answerSets()];
  }

  #problem(answerSets: readonly PanelAnswers[]): AscentProblem {
    // The welfare lost to stale samples is of the order of the distance moved.
    const readers = answerSets.map((answerSet) => readerOf(answerSet, this.#aim));
    const objective: Objective = (weights) => {
      const { value, gradient } = this.#known(weights);
      return { value: readers.reduce((total, read) => total + read(weights, gradient), value), gradient };
    };
    const isTrusted = (weights: Float64Array) =>
      answerSets.every(({ reweighting }) => reweighting.distanceTo(weights) <= REACH);
    return { objective, isTrusted, choose: this.#electorate.choose, tolerance: this.#aim, maxSteps: MAX_STEPS };
  }
}
