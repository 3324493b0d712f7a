import { quote } from "#support";
import { Market } from "../../market.js";
import type { Scenario } from "../../scenario.js";
import type { BidderRows } from "../bidder-rows.js";
import type { Frame } from "../frame.js";
import type { Row } from "../grid.js";

/** An item that a bidder names in a cell, and what it is worth there. */
export interface Pick {
  readonly item: string;
  readonly column: number;
  readonly value: number;
}

const NO_ITEM = /^([-–—]+|n\/a|none|no (choice|preference))$/i;

/** For files whose cells name items. They are on sale in the order in which they first appear. */
export function scenarioOfPicks(frame: Frame, bidders: BidderRows, picksOf: (row: Row) => Pick[]): Scenario {
  const { grid } = frame;
  const market = new Market(grid.reporter, frame.options);
  for (const bidder of bidders.single(frame.body)) {
    const [row] = bidder.rows;
    const values = new Map<string, number>();
    const picks = picksOf(row).filter(({ item }) => !NO_ITEM.test(item));
    for (const { item, column, value } of picks) {
      market.mentionItem(item, grid.refuser(row, column));
      values.set(item, Math.max(value, values.get(item) ?? 0));
    }
    if (values.size < picks.length)
      grid.note(row, `${quote(bidder.name)} names an item twice. Only the higher value counts.`);
    bidders.addWithValues(market, bidder, values);
  }
  const scenario = market.scenario();
  const spellings = new Map<string, string>();
  for (const { name } of scenario.items) {
    const other = spellings.get(name.toLowerCase());
    if (other)
      grid.reporter.note(`took ${quote(other)} and ${quote(name)} for two items. If they are one, spell them alike.`);
    spellings.set(name.toLowerCase(), name);
  }
  return scenario;
}
