/** No promise rests on these, but a change alters the queries, and so needs a new engine version. */
export const TUNING = {
  queryBudget: 100,
  /** The share of the budget that goes to random bundles, which are up to `largestShares` times a bidder's share. */
  randomShare: 0.25,
  largestShares: 8,
  rounds: 25,
  /** Steps towards a model's likeliest parameters, in the first round and in each later one. */
  firstFitSteps: 20,
  fitSteps: 2,
  /** A fit takes cubic time, so more answers than this are thinned out. */
  mostFitted: 160,
  /** The slope of the prior on an item's log weight: an item matters fully unless the answers say otherwise. */
  pull: 1,
  /** The deviations that are added to a predicted value at first. They fall to none by the last rounds. */
  optimism: 2,
  /** In turn, a round's bidders are split into so many groups, and each group is bold in one search. */
  boldGroups: [1, 3, 6],
  /** A bold bidder is asked what could beat its search's best allocation by this factor, which rules out trifles. */
  boldGoal: 1.02,
  /** How often a search starts again, with a random answer's bundle forced on its bidder. */
  restarts: 2,
  /** Moves from each start, for each bidder and unit, and in all. */
  movesPerPair: 30,
  mostMoves: 20_000,
  /** The first and the last temperature, as shares of the highest answer for each unit. */
  hottest: 0.5,
  coldest: 0.02,
} as const;
