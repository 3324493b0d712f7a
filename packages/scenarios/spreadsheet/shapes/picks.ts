import { quote } from "#support";
import { Market } from "../../market.js";
import { firstOf } from "../../reading.js";
import type { Scenario } from "../../scenario.js";
import type { BidderRows } from "../bidder-rows.js";
import type { Frame } from "../frame.js";
import type { Row } from "../grid.js";
import { plainId } from "../numerals.js";

/** An item that a bidder names in a cell, and what it is worth there. */
interface NamedItem {
  readonly item: string;
  readonly column: number;
  readonly value: number;
}

export const NO_ITEM = /^([-–—]+|∅|\(\)|n\/a|none|no (choice|preference))$/i;

/** For files whose cells name items. They are on sale in the order in which they first appear. */
export function scenarioOfPicks(frame: Frame, bidders: BidderRows, picksOf: (row: Row) => NamedItem[]): Scenario {
  const { grid } = frame;
  const market = new Market(grid.reporter, frame.options);
  const repeating: string[] = [];
  for (const bidder of bidders.single(frame.body)) {
    const [row] = bidder.rows;
    const values = new Map<string, number>();
    const picks = picksOf(row).filter(({ item }) => !NO_ITEM.test(item));
    for (const { item: written, column, value } of picks) {
      const item = plainId(written);
      market.mentionItem(item, grid.refuser(row, column));
      values.set(item, Math.max(value, values.get(item) ?? 0));
    }
    if (values.size < picks.length) repeating.push(quote(bidder.name));
    bidders.addWithValues(market, bidder, values);
  }
  if (repeating.length > 0)
    grid.reporter.note(`an item that is named twice counts at its best: ${firstOf(repeating)}.`);
  return market.scenario();
}
