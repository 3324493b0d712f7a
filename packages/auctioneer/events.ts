import type { MechanismEvent } from "#mechanism";
import type { AuctionResult, Dropped } from "./result.js";

export interface Presence {
  readonly name: string;
  readonly state: "invited" | "connected" | "away" | "dropped";
}

export type AuctionEvent =
  /** Somebody came, left or was dropped. */
  | { readonly type: "presence"; readonly bidders: readonly Presence[] }
  /** The mechanism starts, or starts again after a drop. Later events index this list. */
  | { readonly type: "started"; readonly bidders: readonly string[] }
  | MechanismEvent
  | ({ readonly type: "dropped" } & Dropped)
  | { readonly type: "finished"; readonly result: AuctionResult };
