/** These set the speed. No bound rests on them, but a change alters the queries, and so needs a new engine version. */
export const TUNING = {
  /** The first cut of a reserve, as a share of the item's price. */
  firstCut: 0.03,
  cutGrowth: 1.5,
  /** The extra supply that picks one set of prices among equals. */
  sliver: 1e-6,
  /** A smaller weight comes from the slivers. */
  leastWeight: 1e-4,
  /** A new program keeps the bids whose regret is within this share of their value for each item. */
  keptRegret: 0.15,
  /** A program is built afresh when it has gained this many bids for each of its rows. */
  bidsPerRow: 8,
  /** Searches that have found better bids go on for this many rounds before the program is solved again. */
  roundsPerSolve: 3,
  /** A divided allocation is split, unproved, once each search has made this effort and found nothing. */
  effortBeforeSplit: 64,
  /** Every run has a turn at this effort, and those that are not finished have more turns at ever more. */
  firstEffort: 256,
  effortGrowth: 8,
  /** The main run may solve this many times as many programs as another. */
  mainRunFactor: 5,
  /** Runs that share their rounds. Each holds a program in memory. */
  runsAtOnce: 16,
} as const;
