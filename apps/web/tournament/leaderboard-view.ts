import type { TournamentResult } from "#tournament";

/** What the live leaderboard is sent. */
export interface LeaderboardView {
  /** Until the matches begin. */
  readonly lobby?: { readonly joined: readonly string[]; readonly expected: number };
  /** Matches. */
  readonly done: number;
  readonly total: number;
  readonly plannedRepeats: number;
  /** Each entrant's first reason, for as long as there are no standings to give them. */
  readonly forfeits: readonly (readonly [entrant: string, reason: string])[];
  /** Over the repeats that are whole. The seed is blank until the end, since it gives away every valuation. */
  readonly result?: TournamentResult;
}
