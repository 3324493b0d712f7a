import type { Bundle } from "#bundles";
import type { Highs } from "#linear-programs";
import type { Answer } from "../core/evidence.js";

/** A search for the bundle that a buyer likes best at some prices. Wherever it stands, its bound is true. */
export interface Demand {
  /** No bundle has a higher utility. */
  readonly bound: number;
  /** The bound is reached, or the buyer's budget is used up. */
  readonly isOver: boolean;
  /** It has asked something, and can go on only in the next round. */
  readonly isWaiting: boolean;
  /** Its work so far: the values that it asked, and as much again for the steps that would take as long. */
  readonly effort: number;
  /** Searches on for one round, and asks nothing once it has made the `most` effort. Returns better bundles. */
  advance(most: number): readonly Answer[];
}

/** A bidder, or a part of one whose value adds to that of its other parts. It gets one bundle. */
export interface Buyer {
  readonly bidder: number;
  readonly items: Bundle;
  /** At least the value of any bundle. */
  readonly largest: number;
  /** A number of which every value that it has stated is a multiple; 0 if none is known. */
  valueStep(): number;
  /** `known` is the best bundle to start from. A price of ∞ bars an item. */
  demand(prices: Float64Array, known: Answer): Demand;
}

export interface Market {
  readonly supplies: readonly number[];
  readonly buyers: readonly Buyer[];
  /** The first guess at the prices, which is best too high. */
  readonly highestPrices: Float64Array;
  readonly highs: Highs;
}

/** A bundle for one of the market's buyers. */
export interface Bid {
  readonly buyer: number;
  readonly answer: Answer;
}

/** A bundle for each buyer. */
export type Allocation = readonly Answer[];

export const NOTHING: Answer = { bundle: [], value: 0 };

/** Differences below this share of a value are the rounding of floating point. */
export const ROUND_OFF = 2 ** -48;

const VALUE_STEPS = [1, 0.1, 0.01, 0.001];
/** With more steps than this in a value, rounding could hide one. */
const MOST_VALUE_STEPS = 2 ** 32;

/** The largest round number, up to `step`, of which the value is a multiple; 0 if there is none. */
export function valueStepOf(value: number, step = VALUE_STEPS[0]): number {
  const fits = (size: number): boolean => {
    const count = value / size;
    return size <= step && count < MOST_VALUE_STEPS && Math.abs(count - Math.round(count)) <= ROUND_OFF * count;
  };
  return VALUE_STEPS.find(fits) ?? 0;
}

export function utilityOf({ bundle, value }: Answer, prices: Float64Array): number {
  let cost = 0;
  for (let at = 0; at < bundle.length; at++) cost += prices[bundle[at]];
  return value - cost;
}

/** How much more `other` is worth. Buyer by buyer, so that a giant who keeps its bundle rounds nobody away. */
export function gainOver(base: Allocation, other: Allocation): number {
  return base.reduce((total, { value }, buyer) => total + (other[buyer].value - value), 0);
}
