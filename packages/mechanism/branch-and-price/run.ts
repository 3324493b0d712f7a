import type { Task } from "../core/task.js";
import type { Bound } from "./bound.js";
import { Branch } from "./branch.js";
import { Incumbent } from "./incumbent.js";
import { type Allocation, type Market, NOTHING } from "./market.js";
import type { Start } from "./relaxation.js";
import { Restriction } from "./restriction.js";
import { Survey } from "./survey.js";

/** What a run can take over from another, or from a guess at the prices. */
export interface Progress {
  readonly best: Allocation;
  readonly bound: Bound;
  readonly start: Start;
}

/** A search for the best allocation, among all bidders or without one. It can be stopped after any turn. */
export class Run {
  readonly incumbent: Incumbent;
  steps = 0;
  onStep?: () => void;
  readonly #market: Market;
  /** The branch of all allocations. Its bound holds for its parts too, and may be lowered after it is split. */
  readonly #root: Branch;
  #open: Branch[];
  #start: Start;

  /** `without` is the bidder to leave out. */
  constructor(market: Market, from: Progress, without?: number) {
    const restriction = new Restriction(market, without);
    const { best, bound } = partFor(restriction, from);
    this.incumbent = new Incumbent(market, restriction, best);
    this.#market = market;
    this.#root = new Branch(restriction, from.start, bound);
    this.#open = [this.#root];
    this.#start = from.start;
  }

  get progress(): Progress {
    return { best: this.incumbent.allocation, bound: this.#root.bound, start: this.#start };
  }

  /** No allocation is worth more than this above the incumbent. */
  get gap(): number {
    const widest = this.#open.reduce((most, { bound }) => Math.max(most, this.incumbent.gapTo(bound)), 0);
    return Math.min(widest, this.incumbent.gapTo(this.#root.bound));
  }

  /** The gap is closed, or all that is left of it is the solver's error. */
  get isFinished(): boolean {
    const isOver = ({ effort, bound }: Branch) =>
      effort === Number.POSITIVE_INFINITY && this.incumbent.nearlyReaches(bound);
    return this.gap === 0 || this.#open.every(isOver);
  }

  /** Tells `onStep` that the incumbent or the gap may have moved. */
  step(): void {
    this.onStep?.();
    this.steps++;
  }

  /** Takes what is better in the progress of the run among all bidders. */
  catchUp(progress: Progress): void {
    const { best, bound } = partFor(this.#root.restriction, progress);
    this.incumbent.offer(best);
    this.#root.bound = this.incumbent.lowerOf(this.#root.bound, bound);
  }

  /** Goes on until the gap is closed, the `solves` are used up, or each branch needs more than this `effort`. */
  *search(effort: number, solves: number): Task<void> {
    const { incumbent } = this;
    const turn = { market: this.#market, incumbent, effort, solvesLeft: solves, onSolved: () => this.step() };
    while (turn.solvesLeft > 0 && !incumbent.reaches(this.#root.bound)) {
      const ready = this.#open.filter((branch) => branch.effort < effort);
      if (ready.length === 0) return;
      // Among equals the first, which is the newest, so that a run dives through ties.
      const branch = ready.reduce((best, other) => (incumbent.isHigher(other.hope, best.hope) ? other : best));
      const left = yield* branch.explore(turn);
      if (branch === this.#root || branch.gaveIncumbent) this.#start = branch.start;
      this.#open = [...left, ...this.#open.filter((other) => other !== branch)];
      // Where all answers are known, nothing else would let the host serve its sockets.
      if (left.length > 0) yield;
    }
  }

  /**
   * Lowers the bound of a hard run by one long search, at the prices of its whole program. Returns whether that ended
   * within the `effort`. If not, the same effort in each of its branches would only waste the budget.
   */
  *tighten(effort: number): Task<boolean> {
    if (this.isFinished) return true;
    const root = this.#root;
    const survey = new Survey(this.#market, root.restriction, root.start.prices, this.incumbent.allocation);
    while (!survey.isSpent(effort)) {
      survey.advance(effort);
      if (survey.isWaiting) yield;
    }
    root.bound = this.incumbent.lowerOf(root.bound, survey.bound);
    this.step();
    return survey.effort === Number.POSITIVE_INFINITY;
  }
}

/** What concerns a run's own buyers. That bound rests on their answers alone, whoever shaped its prices. */
function partFor(restriction: Restriction, { best, bound }: Progress): Omit<Progress, "start"> {
  const utilities = bound.utilities.map((utility, buyer) => (restriction.includes(buyer) ? utility : 0));
  return {
    best: best.map((held, buyer) => (restriction.includes(buyer) ? held : NOTHING)),
    bound: { ...bound, utilities },
  };
}
