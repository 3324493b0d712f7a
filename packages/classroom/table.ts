import type { Bundle, SetFunction } from "#bundles";
import { bundleOfSubset } from "#mechanism/core/value-table.js";
import { indices } from "#support";

/** Every bundle's value. Bit j of a position says whether its bundle holds item j. */
export type Table = readonly number[];

/** A report is a table, so that a phone may sleep once it has bid, and the auction can be run again as it was. */
export const MOST_ITEMS = 12;

export const positionOf = (bundle: Bundle): number => bundle.reduce((bits, item) => bits | (1 << item), 0);

export function bundlesOf(scope: Bundle): Bundle[] {
  return indices(2 ** scope.length).map((subset) => bundleOfSubset(scope, subset));
}

export function tableOf(valuation: SetFunction, itemCount: number): number[] {
  return bundlesOf(indices(itemCount)).map((bundle) => valuation.value(bundle));
}

export function lookingUp(table: Table): SetFunction {
  return { value: (bundle) => table[positionOf(bundle)] };
}

export const scaled = (table: Table, percent: number): Table => table.map((value) => (percent / 100) * value);

/** The most that any bundle is worth for each of its items. */
export function highestPerItem(table: Table): number {
  const sizeOf = (position: number): number => position.toString(2).replaceAll("0", "").length;
  return table.reduce((most, value, position) => (position ? Math.max(most, value / sizeOf(position)) : 0), 0);
}

/** A report above the cap is scaled down as a whole. Cutting single values off would take it out of the model. */
export function withinCap(table: Table, cap: number): Table {
  const excess = Math.max(1, highestPerItem(table) / cap);
  return table.map((value, position) => (position ? value / excess : 0));
}
