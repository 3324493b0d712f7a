import type { ClassResult } from "#classroom";
import type { TournamentResult } from "#tournament";
import type { AuctionView } from "../auction/view.js";

/** The data that a report's file carries. */
export type Report =
  | { readonly kind: "auction"; readonly view: AuctionView; readonly caveat?: string }
  | { readonly kind: "class"; readonly result: ClassResult; readonly csv: string }
  | { readonly kind: "tournament"; readonly result: TournamentResult; readonly caveat?: string };
