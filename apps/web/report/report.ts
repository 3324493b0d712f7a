import type { ClassResult, SheetName } from "#classroom";
import type { ExperimentResult } from "#studies/experiment/result.js";
import type { TournamentResult } from "#tournament";
import type { AuctionView } from "../auction/view.js";

/** The data that a report's file carries. */
export type Report =
  | { readonly kind: "auction"; readonly view: AuctionView; readonly caveat?: string }
  | { readonly kind: "class"; readonly result: ClassResult; readonly sheets: Readonly<Record<SheetName, string>> }
  | { readonly kind: "experiment"; readonly result: ExperimentResult; readonly csv: string; readonly caveat?: string }
  | { readonly kind: "tournament"; readonly result: TournamentResult; readonly caveat?: string };

/** As the record of an auction or a class does. */
export const revealsBids = ({ kind }: Report): boolean => kind === "auction" || kind === "class";
