import { type Basis, NOT_BASIC, type PackingColumn, PackingProgram } from "#linear-programs";
import type { Answer } from "../core/evidence.js";
import { type Bid, type Market, NOTHING } from "./market.js";
import type { Restriction } from "./restriction.js";
import { TUNING } from "./tuning.js";

/** Where a relaxation stands, for another to start from. */
export interface Start {
  readonly prices: Float64Array;
  readonly bids: readonly Bid[];
  /** Its columns are a reserve for each item, and then the bids. */
  readonly basis?: Basis;
}

export interface WeightedBid extends Bid {
  readonly weight: number;
}

export interface Solution {
  readonly prices: Float64Array;
  /** The bids that have any weight. */
  readonly mix: readonly WeightedBid[];
  /** For each buyer, its best bid at these prices, and that bid's utility. */
  readonly favourites: readonly Answer[];
  readonly utilities: Float64Array;
  /** The items that a reserve keeps from being sold. While there are any, the prices are too high. */
  readonly heldBack: readonly number[];
}

/**
 * Many prices support one allocation, and the simplex method would jump between them. A sliver of extra supply, a
 * little different for each item, makes it settle on the lowest.
 */
function withSliver(units: number, item: number): number {
  return units === 0 ? 0 : units + TUNING.sliver * (1 + ((item * Math.SQRT2) % 1));
}

/**
 * The linear program over the bids found so far: a weight for each, at most 1 in all for a buyer, within the supplies.
 * Each item also has a reserve price, lowered only as far as it must be: at low prices a search for demand is slow.
 */
export class Relaxation {
  readonly #buyers: number;
  readonly #restriction: Restriction;
  readonly #program: PackingProgram;
  readonly #bids: Bid[] = [];
  readonly #columns: PackingColumn[] = [];
  readonly #reserves: Float64Array;
  readonly #cuts: Float64Array;
  #prices: Float64Array;
  #basis?: Basis;
  /** How far each bid's utility was below its buyer's best, at the last solution. */
  #regrets = new Float64Array(0);

  constructor({ buyers, highs }: Market, restriction: Restriction, { prices, bids, basis }: Start) {
    const largest = restriction.buyers.reduce((most, buyer) => Math.max(most, buyers[buyer].largest), 0);
    this.#buyers = buyers.length;
    this.#restriction = restriction;
    this.#prices = prices.map((price) => Math.min(price, largest));
    this.#cuts = this.#prices.map((price) => TUNING.firstCut * price);
    this.#reserves = this.#prices.map((price, item) => price - this.#cuts[item] / 2);
    this.#program = new PackingProgram(highs, [...restriction.units.map(withSliver), ...buyers.map(() => 1)], largest);
    this.#program.add(Array.from(this.#reserves, (gain, item) => ({ gain, rows: [item] })));
    this.add(bids);
    this.#basis = basis;
    if (basis) this.#program.startFrom(basis);
  }

  get bidCount(): number {
    return this.#bids.length;
  }

  /** Leaves out the bids that are far from being wanted. A search finds them again if prices turn. */
  get start(): Start {
    const items = this.#prices.length;
    const statusOf = (column: number): number => this.#basis?.columns[column] ?? NOT_BASIC;
    const columns = Array.from(this.#prices, (_, item) => statusOf(item));
    const bids = this.#bids.filter(({ answer: { bundle, value } }, at) => {
      const isFar = (this.#regrets[at] ?? 0) > (TUNING.keptRegret * value) / bundle.length;
      if (isFar && statusOf(items + at) === NOT_BASIC) return false;
      columns.push(statusOf(items + at));
      return true;
    });
    return { prices: this.#prices, bids, basis: this.#basis && { columns, rows: this.#basis.rows } };
  }

  close(): void {
    this.#program.close();
  }

  add(bids: readonly Bid[]): void {
    const first = this.#columns.length;
    for (const bid of bids) {
      const units = this.#restriction.unitsFor(bid);
      const rows = (units ?? bid.answer.bundle).concat(this.#prices.length + bid.buyer);
      this.#bids.push(bid);
      this.#columns.push({ gain: bid.answer.value, rows, isBarred: !units });
    }
    this.#program.add(this.#columns.slice(first));
  }

  /** Undefined where the solver fails. */
  solve(): Solution | undefined {
    const solved = this.#program.solve();
    if (!solved) return undefined;
    const items = this.#prices.length;
    const { weights } = solved;
    this.#prices = solved.prices.slice(0, items);
    this.#basis = solved.basis;
    const mix: WeightedBid[] = [];
    const heldBack: number[] = [];
    for (let column = 0; column < weights.length; column++) {
      if (weights[column] <= TUNING.leastWeight) continue;
      if (column >= items) mix.push({ ...this.#bids[column - items], weight: weights[column] });
      else if (this.#reserves[column] > 0) heldBack.push(column);
    }
    return { prices: this.#prices, mix, heldBack, ...this.#rankBids() };
  }

  /** Each item's cut is deeper than its last. */
  cutReserves(items: readonly number[]): void {
    for (const item of items) {
      if (this.#reserves[item] === 0) continue;
      this.#cuts[item] *= TUNING.cutGrowth;
      this.#reserves[item] = Math.max(0, this.#reserves[item] - this.#cuts[item]);
      this.#program.setGain(item, this.#reserves[item]);
    }
  }

  #rankBids(): Pick<Solution, "favourites" | "utilities"> {
    const favourites = new Array<Answer>(this.#buyers).fill(NOTHING);
    const utilities = new Float64Array(this.#buyers);
    const regrets = new Float64Array(this.#bids.length);
    for (let at = 0; at < regrets.length; at++) {
      const { gain, rows, isBarred } = this.#columns[at];
      const { buyer, answer } = this.#bids[at];
      let cost = isBarred ? Number.POSITIVE_INFINITY : 0;
      for (let k = 0; k < rows.length - 1; k++) cost += this.#prices[rows[k]];
      regrets[at] = cost - gain;
      if (gain - cost <= utilities[buyer]) continue;
      utilities[buyer] = gain - cost;
      favourites[buyer] = answer;
    }
    for (let at = 0; at < regrets.length; at++) regrets[at] += utilities[this.#bids[at].buyer];
    this.#regrets = regrets;
    return { favourites, utilities };
  }
}
