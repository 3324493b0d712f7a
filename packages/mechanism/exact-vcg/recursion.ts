import { sum } from "#support";
import type { Task } from "../core/task.js";
import { type Choice, type Contest, type Settlement, subsetSums } from "./contest.js";

const MAX_STORED = 2 ** 25;
const MAX_STEPS = 1e9;
const STEPS_PER_STRETCH = 2e7;

const product = (factors: readonly number[]): number => factors.reduce((total, factor) => total * factor, 1);

interface PackedMenu {
  /** By claim; −∞ for one that is not on the menu. */
  readonly values: Float64Array;
  readonly claims: Int32Array;
  /** The items of all claims together. */
  readonly wanted: number;
}

/** Every stock of units that may be left, numbered in mixed radix from nothing up to the whole supply. */
class Stocks {
  readonly count: number;
  /** How far each claim lowers a stock's number. */
  readonly #offsets: Int32Array;
  /** The items that each stock has a unit of. */
  readonly #available: Uint32Array;

  constructor(supplies: readonly number[]) {
    const radices = supplies.map((supply) => supply + 1);
    const strides = radices.map((_, item) => product(radices.slice(0, item)));
    this.count = product(radices);
    this.#offsets = Int32Array.from(subsetSums(strides));
    this.#available = new Uint32Array(this.count);
    for (const [item, stride] of strides.entries()) {
      for (let stock = stride; stock < stride * radices[item]; stock++) {
        this.#available[stock] = this.#available[stock % stride] | (1 << item);
      }
    }
  }

  /** The best welfare from each stock when one more bidder joins those who reach `welfare`, if there are any. */
  *join(welfare: Float64Array | undefined, menu: readonly Choice[]): Task<Float64Array> {
    const values = new Float64Array(this.#offsets.length).fill(Number.NEGATIVE_INFINITY);
    for (const { claim, value } of menu) values[claim] = value;
    if (!welfare) return this.#alone(values);
    const claims = Int32Array.from(menu, ({ claim }) => claim);
    // Only parts of these items are tried, so a bidder that wants few costs little, however many are on sale.
    const packed = { values, claims, wanted: claims.reduce((bits, claim) => bits | claim, 0) };
    const joined = new Float64Array(this.count);
    const stretch = Math.ceil(STEPS_PER_STRETCH / menu.length);
    for (let start = 0; start < this.count; start += stretch) {
      this.#fill(joined.subarray(start, start + stretch), start, welfare, packed);
      yield;
    }
    return joined;
  }

  /** A lone bidder takes its best claim within each stock, which needs no walk over the parts. */
  #alone(values: Float64Array): Float64Array {
    for (let bit = 1; bit < values.length; bit <<= 1) {
      for (let claim = bit; claim < values.length; claim = (claim + 1) | bit) {
        values[claim] = Math.max(values[claim], values[claim ^ bit]);
      }
    }
    return Float64Array.from(this.#available, (available) => values[available]);
  }

  #fill(joined: Float64Array, start: number, welfare: Float64Array, { values, claims, wanted }: PackedMenu): void {
    const offsets = this.#offsets;
    for (let stock = start; stock < start + joined.length; stock++) {
      const available = this.#available[stock] & wanted;
      let best = values[0] + welfare[stock];
      let parts = 1;
      for (let rest = available; rest !== 0; rest &= rest - 1) parts *= 2;
      // Walk whichever is shorter: the parts of what is available, or the menu.
      if (parts <= claims.length) {
        for (let claim = available; claim !== 0; claim = (claim - 1) & available) {
          const total = values[claim] + welfare[stock - offsets[claim]];
          if (total > best) best = total;
        }
      } else {
        for (let index = 1; index < claims.length; index++) {
          const claim = claims[index];
          if ((claim & ~available) === 0) best = Math.max(best, values[claim] + welfare[stock - offsets[claim]]);
        }
      }
      joined[stock - start] = best;
    }
  }

  /** A bidder's best choice from `stock`, where `welfare` is what the rest make of the remainder. */
  choose(stock: number, menu: readonly Choice[], welfare: Float64Array): { choice: Choice; left: number } {
    const left = ({ claim }: Choice) => stock - this.#offsets[claim];
    const total = (choice: Choice) => choice.value + welfare[left(choice)];
    const choice = menu
      .filter(({ claim }) => (claim & ~this.#available[stock]) === 0)
      .reduce((best, other) => (total(other) > total(best) ? other : best));
    return { choice, left: left(choice) };
  }
}

export function isRecursionAffordable({ supplies, menus }: Contest): boolean {
  const stocks = product(supplies.map((supply) => supply + 1));
  const pairs = product(supplies.map((supply) => 2 * supply + 1));
  const steps = 2 * sum(menus.map((menu) => Math.min(pairs, stocks * menu.length)));
  // With one unit of each item the limits on tables already bound the work, and the search may be far slower.
  return supplies.every((supply) => supply === 1) || (stocks * menus.length <= MAX_STORED && steps <= MAX_STEPS);
}

/** The best allocation, and what the bidders `before` each one make of every stock. */
function* allocate(stocks: Stocks, menus: Contest["menus"]): Task<{ choices: Choice[]; before: Float64Array[] }> {
  const before: Float64Array[] = [new Float64Array(stocks.count)];
  for (const [bidder, menu] of menus.slice(0, -1).entries()) {
    before.push(yield* stocks.join(bidder === 0 ? undefined : before[bidder], menu));
  }
  const choices = new Array<Choice>(menus.length);
  for (let bidder = menus.length - 1, stock = stocks.count - 1; bidder >= 0; bidder--) {
    ({ choice: choices[bidder], left: stock } = stocks.choose(stock, menus[bidder], before[bidder]));
  }
  return { choices, before };
}

/** What each bidder's bundle is worth in the best allocation. */
export function* valuesByRecursion({ supplies, menus }: Contest): Task<number[]> {
  const { choices } = yield* allocate(new Stocks(supplies), menus);
  return choices.map(({ value }) => value);
}

/** One pass over the bidders from each end gives the best allocation and the best welfare without each bidder. */
export function* solveByRecursion({ supplies, menus }: Contest): Task<Settlement> {
  const stocks = new Stocks(supplies);
  const whole = stocks.count - 1;
  const { choices, before } = yield* allocate(stocks, menus);
  const without = new Array<number>(menus.length);
  let after: Float64Array = before[0];
  for (let bidder = menus.length - 1; bidder >= 0; bidder--) {
    without[bidder] = before[bidder].reduce((best, value, part) => Math.max(best, value + after[whole - part]), 0);
    if (bidder > 0) after = yield* stocks.join(bidder === menus.length - 1 ? undefined : after, menus[bidder]);
  }
  const othersOf = (bidder: number) => sum(choices.toSpliced(bidder, 1).map(({ value }) => value));
  return { choices, prices: without.map((welfare, bidder) => welfare - othersOf(bidder)) };
}
