import type { Bundle } from "#bundles";
import type { Matroid } from "./matroids/matroid.js";
import type { Place } from "./place.js";
import type { Weights } from "./spec.js";

/** Items of positive weight, and their weights in the same order. */
export interface WeightedItems {
  readonly items: readonly number[];
  readonly weights: readonly number[];
}

/** Worth the best `capacity` of its items that are held. */
export interface Pool extends WeightedItems {
  readonly capacity: number;
}

/** Worth the heaviest independent set of its items that are held. Element e is `items[e]`, the heaviest first. */
export interface WeightedMatroid extends WeightedItems {
  /** Put off, so that checking a definition builds nothing. */
  createMatroid(): Matroid;
}

export interface BundleBid {
  readonly items: readonly number[];
  readonly value: number;
}

/** Worth the best of its bids whose items are all held. */
export interface ExclusiveBids {
  readonly items: readonly number[];
  readonly bids: readonly BundleBid[];
}

/** Worth more together than apart, by a formula of its own. */
export interface Synergy {
  readonly items: readonly number[];
  /** `isHeld` has a 1 or a 0 for each item on sale. */
  worth(isHeld: Uint8Array): number;
}

/** Every valuation is a sum of these. */
export type Part = Pool | WeightedMatroid | ExclusiveBids | Synergy;

/** Parts made ready for queries. */
export interface Term {
  value(bundle: Bundle): number;
  /** Adds to `changes[start + t]` what toggling `toggles[t]` does to the value, and returns the bundle's value. */
  addChanges(bundle: Bundle, toggles: Bundle, changes: Float64Array, start: number): number;
}

export function weightedItems(named: Weights, valuation: Place): WeightedItems {
  const place = valuation.at("weights");
  const items: number[] = [];
  const weights: number[] = [];
  for (const name of Object.keys(named)) {
    const item = place.item(name);
    const weight = named[name];
    if (weight === 0) continue;
    items.push(item);
    weights.push(weight);
  }
  return { items, weights };
}

export function heaviestFirst({ items, weights }: WeightedItems): WeightedItems {
  const order = items.map((_, index) => index).sort((a, b) => weights[b] - weights[a] || items[a] - items[b]);
  return { items: order.map((index) => items[index]), weights: order.map((index) => weights[index]) };
}

/** What the mapping at `place` holds for each of `items`, such as its edge. None may be missing. */
export function entryOfEach<Entry>(
  items: readonly number[],
  mapping: Readonly<Record<string, Entry>>,
  noun: string,
  place: Place,
): Entry[] {
  const entries = new Map(Object.keys(mapping).map((name) => [place.item(name), mapping[name]]));
  return items.map((item) => entries.get(item) ?? place.refuse(`${place.quoted(item)} has a weight but no ${noun}.`));
}
