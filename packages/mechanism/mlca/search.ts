import type { Bundle } from "#bundles";
import type { Random } from "#random";
import { indices } from "#support";
import { type Hand, NONE } from "./hand.js";
import { TUNING } from "./tuning.js";

/** Simulated annealing towards the highest sum of hopes: a unit changes hands, or two are swapped. */
export class Search {
  best: readonly Bundle[] = [];
  welfare = Number.NEGATIVE_INFINITY;
  readonly #hands: readonly Hand[];
  readonly #among: readonly number[];
  readonly #random: Random;
  /** The item of each unit, and its owner. */
  readonly #items: readonly number[];
  readonly #owners: Int32Array;

  /** Only the bidders `among` them get anything. */
  constructor(hands: readonly Hand[], among: readonly number[], supplies: readonly number[], random: Random) {
    [this.#hands, this.#among, this.#random] = [hands, among, random];
    this.#items = supplies.flatMap((supply, item) => indices(Math.min(supply, among.length)).map(() => item));
    this.#owners = new Int32Array(this.#items.length).fill(NONE);
    for (const hand of hands) hand.reset();
  }

  startFrom(bundles: readonly Bundle[]): void {
    for (const unit of this.#owners.keys()) this.#move(unit, NONE);
    for (const bidder of this.#among) this.give(bidder, bundles[bidder]);
  }

  /** Gives a bidder these items too, from whoever has them if none is left. */
  give(bidder: number, bundle: Bundle): void {
    let end = 0;
    for (const item of bundle) {
      const first = this.#items.indexOf(item, end);
      for (end = first; this.#items[end] === item; ) end++;
      const owners = this.#owners.subarray(first, end);
      if (owners.includes(bidder)) continue;
      this.#move(first + (owners.includes(NONE) ? owners.indexOf(NONE) : this.#random.below(owners.length)), bidder);
    }
  }

  /** `scale` is about what all items are worth. */
  anneal(scale: number): void {
    const [among, items, owners, random] = [this.#among, this.#items, this.#owners, this.#random];
    const moves = Math.min(TUNING.mostMoves, TUNING.movesPerPair * among.length * items.length);
    const cooling = (TUNING.coldest / TUNING.hottest) ** (1 / moves);
    this.#note();
    for (let move = 0, heat = (TUNING.hottest * scale) / items.length; move < moves; move++, heat *= cooling) {
      const unit = random.below(items.length);
      const other = move % 3 === 0 ? random.below(items.length) : NONE;
      const from = owners[unit];
      const to = other === NONE ? (among.at(random.below(among.length + 1)) ?? NONE) : owners[other];
      if (from === to) continue;
      const back = other === NONE ? NONE : items[other];
      const gain = this.#gainOf(to, back, items[unit]) + this.#gainOf(from, items[unit], back);
      if (gain <= heat * Math.log(random.uniform())) continue;
      this.#move(unit, to, other);
      this.#note();
    }
  }

  #gainOf(bidder: number, given: number, taken: number): number {
    if (bidder === NONE) return 0;
    const hand = this.#hands[bidder];
    return hand.canTake(taken) ? hand.after(given, taken).hope - hand.held.hope : Number.NEGATIVE_INFINITY;
  }

  /** The unit's owner gets the `other` in return, if there is one. */
  #move(unit: number, to: number, other = NONE): void {
    const [from, item, back] = [this.#owners[unit], this.#items[unit], other === NONE ? NONE : this.#items[other]];
    if (from !== NONE) this.#hands[from].trade(item, back);
    if (to !== NONE) this.#hands[to].trade(back, item);
    this.#owners[unit] = to;
    if (other !== NONE) this.#owners[other] = from;
  }

  #note(): void {
    let welfare = 0;
    for (const { held } of this.#hands) welfare += held.hope;
    for (const { held } of this.#hands) held.welfare = Math.max(held.welfare, welfare);
    if (welfare > this.welfare) [this.welfare, this.best] = [welfare, this.#hands.map(({ bundle }) => bundle)];
  }
}
