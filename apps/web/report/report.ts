import type { TournamentResult } from "#tournament";
import type { AuctionView } from "../auction/view.js";

/** The data that a report's file carries. */
export type Report =
  | { readonly kind: "auction"; readonly view: AuctionView; readonly caveat?: string }
  | { readonly kind: "tournament"; readonly result: TournamentResult };
