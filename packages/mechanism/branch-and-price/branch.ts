import { indices } from "#support";
import type { Task } from "../core/task.js";
import type { Bound } from "./bound.js";
import { isWhole, partsOf, wholeBundlesOf } from "./branching.js";
import type { Incumbent } from "./incumbent.js";
import type { Market } from "./market.js";
import { Relaxation, type Solution, type Start } from "./relaxation.js";
import type { Restriction } from "./restriction.js";
import { Survey } from "./survey.js";
import { TUNING } from "./tuning.js";

/** What the branches of one run share in one turn. */
export interface Turn {
  readonly market: Market;
  readonly incumbent: Incumbent;
  /** The most effort of one search for a demand. */
  readonly effort: number;
  solvesLeft: number;
  onSolved(): void;
}

/** Some of a run's allocations, among which a better one may yet be. */
export class Branch {
  readonly restriction: Restriction;
  start: Start;
  bound: Bound;
  /** What its relaxation was last worth. That bounds nothing, since better bids may be missing. */
  hope: Bound;
  /** The effort at which it was set aside; ∞ where more would not help. */
  effort = 0;
  /** Its relaxation last gave the incumbent. */
  gaveIncumbent = false;
  /** The split that made it: what that branch was worth, and on how many units. */
  readonly #split?: { readonly hope: Bound; readonly units: number };

  constructor(restriction: Restriction, start: Start, bound: Bound, split?: { hope: Bound; units: number }) {
    this.restriction = restriction;
    this.start = start;
    this.bound = bound;
    this.hope = split?.hope ?? bound;
    this.#split = split;
  }

  /** Adds the bids that the prices call for, until none is found. Returns what is left: nothing, parts, or itself. */
  *explore(turn: Turn): Task<Branch[]> {
    if (turn.incumbent.reaches(this.bound)) return [];
    const relaxation = new Relaxation(turn.market, this.restriction, this.start);
    let settled: Solution | undefined;
    try {
      settled = yield* this.#settle(relaxation, turn);
      this.start = relaxation.start;
    } finally {
      relaxation.close();
    }
    if (turn.incumbent.reaches(this.bound)) return [];
    const parts = settled && !turn.incumbent.nearlyReaches(this.hope) ? this.#parts(settled, turn) : [];
    return parts.length > 0 ? parts : [this];
  }

  /** The solution at which no better bid was found; undefined where it stopped for any other reason. */
  *#settle(relaxation: Relaxation, turn: Turn): Task<Solution | undefined> {
    const { market, incumbent } = turn;
    const mostBids = relaxation.bidCount + TUNING.bidsPerRow * (market.supplies.length + market.buyers.length);
    for (let survey: Survey | undefined; turn.solvesLeft > 0 && relaxation.bidCount <= mostBids; ) {
      turn.solvesLeft--;
      const solution = relaxation.solve();
      if (!solution) {
        this.effort = Number.POSITIVE_INFINITY;
        break;
      }
      const { prices, mix, heldBack, favourites, utilities } = solution;
      this.gaveIncumbent = incumbent.offer(wholeBundlesOf(market, mix)) || (this.gaveIncumbent && isWhole(mix));
      this.hope = { prices, units: this.restriction.units, utilities };
      const foundNothingBefore = survey?.bids.length === 0;
      survey = new Survey(market, this.restriction, prices, favourites, survey);
      yield* this.#search(survey, solution, turn);
      turn.onSolved();
      if (incumbent.reaches(this.bound)) break;
      if (survey.bids.length === 0 && heldBack.length === 0) {
        this.effort = survey.effort;
        return solution;
      }
      // With one unit too many, each cut may only pass it on to the next item.
      relaxation.cutReserves(foundNothingBefore && survey.bids.length === 0 ? indices(prices.length) : heldBack);
      relaxation.add(survey.bids);
    }
    return undefined;
  }

  /** Searches only briefly at prices that are about to move, and needs no proof for a branch that will be split. */
  *#search(survey: Survey, { mix, heldBack }: Solution, { incumbent, effort }: Turn): Task<void> {
    const willSplit = !isWhole(mix) && !incumbent.nearlyReaches(this.hope);
    for (let round = 1; ; round++) {
      survey.advance(effort);
      this.bound = incumbent.lowerOf(this.bound, survey.bound);
      if (incumbent.reaches(this.bound) || survey.isSpent(effort)) return;
      if (survey.isWaiting) yield;
      const willMove = survey.bids.length > 0 || heldBack.length > 0;
      if (willMove ? round >= TUNING.roundsPerSolve : willSplit && survey.effort >= TUNING.effortBeforeSplit) return;
    }
  }

  /** Where the last split cost no welfare it was among ties, so the next settles twice as many units at once. */
  #parts({ mix }: Solution, { market, incumbent }: Turn): Branch[] {
    const units = this.#split && !incumbent.isHigher(this.#split.hope, this.hope) ? 2 * this.#split.units : 1;
    return partsOf(market, this.restriction, mix, units).map(
      (part) => new Branch(part, this.start, this.bound, { hope: this.hope, units }),
    );
  }
}
