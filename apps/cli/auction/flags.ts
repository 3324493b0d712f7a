import type { Settings } from "#mechanism/core/settings.js";
import { settingsOf } from "../mechanism-input.js";

/** The flags that `run` and `auctioneer` share. */
export interface AuctionFlags extends Partial<Settings> {
  readonly json?: boolean;
  readonly seed?: string;
  readonly dashboard?: boolean;
  readonly record?: string;
  readonly resume?: boolean;
  readonly log?: boolean;
  readonly answerTimeout?: number;
  readonly reconnectTimeout?: number;
  readonly port?: number;
}

/** The flags under the names that the auctioneer package gives them. */
export async function optionsOf(flags: AuctionFlags) {
  const { seed, record, resume, port, answerTimeout: answerSeconds, reconnectTimeout: reconnectSeconds } = flags;
  return { settings: await settingsOf(flags), seed, record, resume, port, answerSeconds, reconnectSeconds };
}
