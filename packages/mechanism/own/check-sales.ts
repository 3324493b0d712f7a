import type { Bundle } from "#bundles";
import { counted, describeValue, LIMITS, messageOf, quote } from "#support";
import { unitsHeld } from "../core/assemble.js";
import { ROUNDING } from "../core/evidence.js";
import { listOf } from "../explain.js";
import type { OwnTerms } from "./own-mechanism.js";
import { bundleReader } from "./questions.js";

interface CheckedSale {
  readonly bundle: Bundle;
  readonly payment: number;
}

/** Throws what is wrong, as the end of a sentence about the mechanism. `scale` is the largest answer that it got. */
export function checkSales(sales: unknown, { items, bidders }: OwnTerms, scale: number): CheckedSale[] {
  if (!Array.isArray(sales) || sales.length !== bidders.length) {
    const wanted = `a list with one { bundle, payment } for each of the ${counted(bidders.length, "bidder")}`;
    throw new TypeError(`must return ${wanted}, not ${describeValue(sales)}.`);
  }
  const read = bundleReader(items);
  const bundleOf = (names: unknown, bidder: string): Bundle => {
    try {
      const bundle = read(names);
      const twice = bundle.find((item, place) => item === bundle[place + 1]);
      if (twice === undefined) return bundle;
      throw new TypeError(`${quote(items[twice].name)} is there twice, and a bidder gets one unit at most.`);
    } catch (error) {
      throw new TypeError(`gave ${quote(bidder)} a bad bundle: ${messageOf(error)}`);
    }
  };
  const checked = bidders.map((name, position): CheckedSale => {
    const sale: Partial<Record<keyof CheckedSale, unknown>> = Object(sales[position]);
    const [bundle, { payment }] = [bundleOf(sale.bundle, name), sale];
    // A difference of two sums may fall below 0 by rounding.
    if (typeof payment === "number" && payment >= -ROUNDING * scale && payment <= LIMITS.answer * bidders.length) {
      return { bundle, payment: Math.max(0, payment) };
    }
    throw new TypeError(`charged ${quote(name)} ${describeValue(payment)}. A payment is a number from 0 to 1e24.`);
  });

  const oversold = unitsHeld(checked, items.length).findIndex((units, item) => units > items[item].supply);
  if (oversold < 0) return checked;
  const winners = bidders.filter((_, position) => checked[position].bundle.includes(oversold)).map(quote);
  const { name, supply } = items[oversold];
  throw new RangeError(
    `gave ${quote(name)} to ${winners.length} bidders (${listOf(winners, 4)}), but its supply is ${supply}.`,
  );
}
