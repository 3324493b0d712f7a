import { InputError, sum } from "#support";
import type { Task } from "../core/task.js";
import { type Choice, type Contest, lowestBit, type Settlement } from "./contest.js";
import { headStarts, type Start } from "./head-start.js";
import { type Relaxation, relax, tightRelaxation } from "./relaxation.js";

const MAX_STEPS = 2e8;
/** What remembering a stock costs, in steps. */
const STOCK_STEPS = 100;

interface Candidate {
  readonly choice: Choice;
  /** How far its utility at the relaxation's prices lies below the bidder's best. */
  readonly regret: number;
}

const welfareOf = (choices: readonly Choice[]): number => sum(choices.map(({ value }) => value));

/** The least by which two welfares can differ, where all values are round. It spares the search every tie. */
function grainOf({ menus }: Contest): number {
  const isMultiple = (value: number, grain: number) =>
    Math.abs(value / grain - Math.round(value / grain)) <= (1e-14 * value) / grain;
  return [1, 0.1, 0.01, 0.001].find((grain) => menus.flat().every(({ value }) => isMultiple(value, grain))) ?? 0;
}

/** An allocation this close to the bound cannot be beaten, but for rounding. */
function marginOf(bound: number, grain: number): number {
  return Math.max(1e-15 * bound, 0.999 * grain - 1e-13 * bound);
}

/** Branch and bound. An allocation's welfare is the bound, less its bidders' regrets and the prices of unsold units. */
class Search {
  best: readonly Choice[];
  readonly #relaxation: Relaxation;
  readonly #candidates: Candidate[][];
  readonly #stock: number[];
  readonly #chosen: Choice[] = [];
  readonly #margin: number;
  #welfare: number;
  #floor = 0;
  /** For each bidder and item, the most and the fewest units that the bidders from there on can take within reach. */
  #most: number[][] = [];
  #fewest: number[][] = [];
  #steps = 0;
  /** The highest welfare with which each bidder and stock has been reached. */
  #reached = new Map<string, number>();

  constructor({ supplies, menus }: Contest, relaxation: Relaxation, start: readonly Choice[], grain: number) {
    const { costs, demands, bound } = relaxation;
    const utility = ({ value, claim }: Choice) => value - costs[claim];
    this.#relaxation = relaxation;
    this.#candidates = menus.map((menu, bidder) =>
      menu
        .map((choice) => ({ choice, regret: utility(demands[bidder]) - utility(choice) }))
        .sort((a, b) => a.regret - b.regret),
    );
    this.#stock = [...supplies];
    this.#margin = marginOf(bound, grain);
    this.best = start;
    this.#welfare = welfareOf(start);
  }

  /** Looks only near the bound at first, and further down until it finds an allocation there. */
  *run(): Task<void> {
    const { bound } = this.#relaxation;
    for (let reach = Math.max(this.#margin, 1e-6 * bound); ; reach *= 1.5) {
      this.#floor = bound - reach;
      this.#reached = new Map();
      const claims = this.#candidates.map((own) =>
        own.filter(({ regret }) => regret <= reach).map(({ choice }) => choice.claim),
      );
      this.#most = this.#unitsFrom(claims.map((own) => own.reduce((bits, claim) => bits | claim)));
      this.#fewest = this.#unitsFrom(claims.map((own) => own.reduce((bits, claim) => bits & claim)));
      this.#extend(0, 0, bound);
      if (this.#welfare + this.#margin >= this.#floor) return;
      yield;
    }
  }

  /** The units of each item that the claims from each place on add up to. */
  #unitsFrom(claims: readonly number[]): number[][] {
    const units = [this.#stock.map(() => 0)];
    for (const claim of claims.toReversed())
      units.unshift(units[0].map((count, item) => count + ((claim >> item) & 1)));
    return units;
  }

  #extend(bidder: number, welfare: number, ceiling: number): void {
    if (bidder === this.#candidates.length) {
      if (welfare > this.#welfare) [this.best, this.#welfare] = [[...this.#chosen], welfare];
      return;
    }
    const stock = this.#stock;
    let [soldOut, waste] = [0, 0];
    for (const [item, units] of stock.entries()) {
      if (units < this.#fewest[bidder][item]) return;
      if (units === 0) soldOut |= 1 << item;
      waste += this.#relaxation.prices[item] * Math.max(0, units - this.#most[bidder][item]);
    }
    if (!this.#isPromising(ceiling - waste) || !this.#isNew(bidder, welfare)) return;
    for (const { choice, regret } of this.#candidates[bidder]) {
      if (!this.#isPromising(ceiling - waste - regret)) return;
      this.#spend(1);
      if ((choice.claim & soldOut) !== 0) continue;
      this.#chosen[bidder] = choice;
      this.#restock(choice.claim, -1);
      this.#extend(bidder + 1, welfare + choice.value, ceiling - regret);
      this.#restock(choice.claim, 1);
    }
  }

  #isPromising(ceiling: number): boolean {
    return ceiling >= this.#floor && ceiling > this.#welfare + this.#margin;
  }

  #isNew(bidder: number, welfare: number): boolean {
    this.#spend(STOCK_STEPS);
    const key = String.fromCharCode(bidder, ...this.#stock);
    if ((this.#reached.get(key) ?? -1) >= welfare) return false;
    this.#reached.set(key, welfare);
    return true;
  }

  #restock(claim: number, units: number): void {
    for (let rest = claim; rest !== 0; rest &= rest - 1) this.#stock[lowestBit(rest)] += units;
  }

  #spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps <= MAX_STEPS) return;
    throw new InputError(
      "exact-vcg gave up: these supplies can be shared out in too many nearly equal ways. " +
        "Try substitutes-vcg or wrapped-midr.",
    );
  }
}

function* bestChoices(contest: Contest, { choices, prices }: Start, grain: number): Task<readonly Choice[]> {
  const { bound } = relax(contest, prices);
  if (bound <= welfareOf(choices) + marginOf(bound, grain)) return choices;
  const search = new Search(contest, yield* tightRelaxation(contest, prices), choices, grain);
  yield* search.run();
  return search.best;
}

/** For supplies that leave too many stocks to tabulate: one search with all bidders, and one without each winner. */
export function* solveBySearch(contest: Contest): Task<Settlement> {
  const { supplies, menus } = contest;
  const grain = grainOf(contest);
  const headStart = yield* headStarts(contest);
  const choices = yield* bestChoices(contest, yield* headStart(), grain);

  const prices = menus.map(() => 0);
  for (const [bidder, { claim }] of choices.entries()) {
    if (claim === 0) continue;
    const rest = { supplies, menus: menus.toSpliced(bidder, 1) };
    const without = yield* bestChoices(rest, yield* headStart(bidder), grain);
    prices[bidder] = welfareOf(without) - welfareOf(choices.toSpliced(bidder, 1));
  }
  return { choices, prices };
}
