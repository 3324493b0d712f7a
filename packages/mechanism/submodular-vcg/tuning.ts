/**
 * These set the speed of a search for a demand. No bound rests on them, but a change alters the queries, and so needs
 * a new engine version. Effort is counted in values asked.
 */
export const TUNING = {
  /** About how many known bundles can be looked at in the time that it takes to ask one. */
  stepsPerAsk: 32,
  /** What a search may ask in each of its first rounds. */
  leastAsks: 16,
  /** How many better bundles a round hands to the linear program. */
  mostFinds: 4,
  /** A smaller bundle is improved as quickly by the tree as by local moves. */
  leastSizeForMoves: 3,
  /** Swaps are many, so they wait until a search has made this effort. */
  effortBeforeSwaps: 32,
  /** With fewer open items, branching costs less than the values of a chain. */
  leastChain: 5,
  /** The values of all open items but one pay only in a search that has proved long. */
  effortBeforeTop: 128,
  /** Of more than `manyBranches`, all but the first few are bounded together before they are taken apart. */
  firstBranches: 4,
  manyBranches: 10,
} as const;
