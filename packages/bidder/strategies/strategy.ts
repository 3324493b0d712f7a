import { type Item, namesOf, type SetFunction } from "#bundles";
import type { PastMatch, Start } from "#protocol";
import { Random } from "#random";
import { LIMITS, quote } from "#support";
import { compileValuation, type ValuationSpec } from "#valuations";

/** What a strategy knows when a match begins. A bundle is a list of item names. */
export interface Seat {
  /** The name of the mechanism, such as "wrapped-midr". */
  readonly mechanism: string;
  /** How many bidders take part, this one included. */
  readonly bidders: number;
  readonly items: readonly string[];
  /** The true value of a bundle. */
  value(bundle: readonly string[]): number;
  /** Uniform on [0, 1). Unlike `Math.random`, it follows from the tournament's seed. */
  random(): number;
  /** Its earlier matches in this seat of this market, oldest first. */
  readonly history: readonly PastMatch[];
}

/** The default export of a strategy module. */
export interface Strategy {
  readonly name: string;
  /** What it does, in a sentence. */
  readonly description: string;
  /** Called once a match. Returns the function that answers the auctioneer. */
  bid(seat: Seat): (bundle: readonly string[]) => number;
}

export interface StrategyContext {
  readonly items: readonly Item[];
  /** For the strategy's own randomness. It tells nothing about the auction's seed. */
  readonly seed: string;
  readonly history?: readonly PastMatch[];
}

/** The generator that a strategy gets for one match. */
export function randomOf({ seed }: StrategyContext): () => number {
  const random = new Random(seed, "strategy");
  return () => random.uniform();
}

/** A seat as plain data: what a bidder is told before a match. */
export interface Deal extends Required<StrategyContext> {
  readonly settings: Start["settings"];
  readonly bidders: number;
  readonly valuation: ValuationSpec;
}

export function truthOf({ valuation, items }: Pick<Deal, "valuation" | "items">): SetFunction {
  const names = items.map(({ name }) => name);
  return compileValuation(valuation, names);
}

export function isStrategyFile(path: string): boolean {
  return /\.([cm]?[jt]s|py)$/i.test(path);
}

/** A typed array would quietly turn null, true or "3" into a number. */
function checked(answer: unknown): number {
  if (typeof answer !== "number") {
    throw new TypeError(`answered with ${answer instanceof Promise ? "a promise" : typeof answer}, not a number`);
  }
  if (answer >= 0 && answer <= LIMITS.answer) return answer;
  throw new RangeError(`answered ${answer}; a value must lie from 0 to 1e24`);
}

/** The answers of a user's strategy, which speaks of items by name. */
export function applyOwnStrategy(strategy: Pick<Strategy, "bid">, deal: Deal, valuation = truthOf(deal)): SetFunction {
  const { settings, bidders, items, history } = deal;
  const positions = new Map(items.map(({ name }, item) => [name, item]));
  const positionOf = (name: string): number => {
    const item = positions.get(name);
    if (item === undefined) throw new RangeError(`${quote(String(name))} is not an item on sale`);
    return item;
  };
  const answer = strategy.bid({
    mechanism: settings.mechanism,
    bidders,
    items: [...positions.keys()],
    value(bundle) {
      if (!Array.isArray(bundle)) throw new TypeError("value() takes an array of item names");
      return valuation.value([...new Set(bundle.map(positionOf))].sort((a, b) => a - b));
    },
    random: randomOf(deal),
    history: [...history],
  });
  if (typeof answer !== "function") throw new TypeError("bid() must return a function from a bundle to a number");
  return { value: (bundle) => checked(answer(namesOf(bundle, items))) };
}
