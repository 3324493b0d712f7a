import type { AuctionResult, Dropped, Presence } from "#auctioneer";
import type { Item } from "#bundles";
import type { Phase, Settings } from "#mechanism";

export interface Step {
  /** Counted from 0, through the whole run. */
  readonly step: number;
  readonly welfare: number;
  readonly gap: number;
}

/** A step with its probabilities, in whole per cent. Those that round to 0 are left out. */
export interface Frame extends Step {
  /** Positions in the bidders × items matrix, row by row. */
  readonly cells: readonly number[];
  readonly percents: readonly number[];
}

export interface Priced {
  readonly bidder: number;
  readonly price: number;
  readonly steps: number;
}

/** The totals so far, at a moment of the run. */
export interface Traffic {
  readonly seconds: number;
  readonly queries: number;
  readonly rounds: number;
}

/** All that the live view or a report shows of an auction. */
export interface AuctionView {
  readonly items: readonly Item[];
  readonly settings: Settings;
  readonly presence: readonly Presence[];
  readonly dropped: readonly Dropped[];
  readonly stage: "lobby" | Phase | "finished";
  /** Those in the present run. A drop starts another. */
  readonly bidders: readonly string[];
  readonly steps: readonly Step[];
  readonly frames: readonly Frame[];
  readonly priced: readonly Priced[];
  readonly traffic: readonly Traffic[];
  readonly result?: AuctionResult;
  /** The result as a file, which a page can then save with no server. */
  readonly csv?: string;
}

export interface Invitation {
  /** Grants bidding only. */
  readonly link: string;
  readonly expected: number;
}

export interface LiveView extends AuctionView {
  readonly invitation: Invitation;
}

/** The fields that changed. A number among the frames is the position of one that the viewer holds already. */
export type Update = Partial<Omit<LiveView, "frames">> & { readonly frames: readonly (Frame | number)[] };

export function updateBetween(before: LiveView | undefined, after: LiveView): Update {
  const known = new Map(Object.entries(before ?? {}));
  const changed = Object.entries(after).filter(([field, value]) => known.get(field) !== value);
  const held = new Map(before?.frames.map((frame, position) => [frame, position]));
  return { ...Object.fromEntries(changed), frames: after.frames.map((frame) => held.get(frame) ?? frame) };
}

export function readUpdate(line: string, before?: LiveView): LiveView {
  if (!before) return JSON.parse(line);
  const update: Update = JSON.parse(line);
  const frames = update.frames.map((frame) => (typeof frame === "number" ? before.frames[frame] : frame));
  return { ...before, ...update, frames };
}
