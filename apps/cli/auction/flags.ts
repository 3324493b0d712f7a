import type { Item } from "#bundles";
import type { MechanismResult } from "#mechanism";
import type { Settings } from "#mechanism/core/settings.js";
import { settingsOf } from "../mechanism-input.js";

/** The flags that `run` and `auctioneer` share. */
export interface AuctionFlags extends Partial<Settings> {
  readonly json?: boolean;
  readonly csv?: string;
  /** No flag: what `csv` asks for, once the result has been printed. */
  readonly onResult?: (result: MechanismResult) => void;
  readonly seed?: string;
  readonly dashboard?: boolean;
  readonly record?: string;
  readonly resume?: boolean;
  readonly log?: boolean;
  readonly answerTimeout?: number;
  readonly reconnectTimeout?: number;
  readonly port?: number;
}

/** Refuses a table that cannot be written, before any bidder has been asked. */
export async function withCheckedTable<Flags extends AuctionFlags>(
  flags: Flags,
  items: readonly Item[],
): Promise<Flags> {
  if (flags.csv === undefined) return flags;
  const { csv, record } = flags;
  const { checkTable, writeTable } = await import("./table.js");
  checkTable(csv, items, record);
  return { ...flags, onResult: (result) => writeTable(csv, result, items) };
}

/** The flags under the names that the auctioneer package gives them. */
export async function optionsOf(flags: AuctionFlags) {
  const { seed, record, resume, port, answerTimeout: answerSeconds, reconnectTimeout: reconnectSeconds } = flags;
  return { settings: await settingsOf(flags), seed, record, resume, port, answerSeconds, reconnectSeconds };
}
