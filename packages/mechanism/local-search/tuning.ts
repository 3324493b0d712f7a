/**
 * Every number that steers the solver. A test or a benchmark can pass others, as `tuning`. A change here alters the
 * queries or the prices, and so needs a new engine version. ε is `--epsilon`, and n the number of bidders.
 */
export const TUNING = {
  /** The gap at which a run ends, as a share of its welfare. These set `maxGain`. */
  tolerance: {
    /** Where tables give every value; or that of `formulas`, if smaller. */
    tables: 1e-7,
    /** Where some are guessed: this · ε / max(n, `manyBidders`). */
    formulas: 0.5,
    /** Where some are sampled, the main run: ε / n, with n counted as at least this. */
    fewestBidders: 10,
    /** And a run without a bidder: this · ε / min(n + 1, `manyBidders`). */
    sampledWithout: 2,
    /** A sampled run aims no finer beyond so many, so that its cost keeps in step with the market. */
    manyBidders: 64,
    /** A price's standard error, as a share of its run's tolerance. A voter's price is a far smaller part of its value. */
    priceError: { bidder: 0.75, voter: 0.3 },
  },
  ascent: {
    /** A climb on local models goes this many times finer than the tolerance, and a main run without any, its square. */
    finer: 10,
    mostSteps: 20_000,
    /** The limit on local models or answers outside the class, and for items that are too cheap to show in the gap. */
    fewSteps: 400,
    /** The first step, and each later one as a share of 1 / curvature. With momentum, a full one would keep ringing. */
    stepShare: 0.6,
    /** Each step may be longer by this share, while there is no momentum. */
    stepGrowth: 0.1,
    /** In logarithms: a gradient that lies further below its rivals', or falls further, counts as this. */
    steepestFall: 3,
    /** A run without a bidder first leaves alone the items whose imbalance is below √tolerance · n / this. */
    rippleBidders: 1000,
    /** Each time that its sharper gap is too large, it leaves alone so many times less. */
    refinement: 4,
  },
  /** How a block trades at posted prices, until its regret is its part of this share of the tolerance. */
  postedPrices: { mostSteps: 12, longestStep: 30, regretShare: 0.25 },
  sampling: {
    /** The smallest panel, and the main run's first. Each pass of any run has `growth` times as many, up to `mostDraws`. */
    firstDraws: 25,
    growth: 1.7,
    mostDraws: 16_384,
    /** The first panels only find the way, since a small one could pass by luck. Later ones have at least so many draws. */
    scoutingPasses: 2,
    fewestToJudge: 121,
    /** Over ε: the moving draws that first judge a run without a bidder. Fewer beyond `manyBidders`. */
    movingDraws: 2,
    passesPerBaseline: 3,
    /** How far a local model moves towards a new panel. */
    trust: 0.6,
    /** The bundles of a panel on top of which pairs of items are asked about. */
    hessians: 6,
    /** Rows of a Hessian that share a query. With one each, half of it would do, but queries cost more than values. */
    rowsPerQuery: 6,
    /** An item that is worth less alone than this share of its price is toggled on `coarseness` times fewer bundles. */
    reach: 0.9,
    coarseness: 12,
    /** A block has turned over once this share of its bundles has changed. It then gets a panel of its own. */
    changedShare: 0.7,
    /** A value is far cheaper than a row of marginals, so such a block's gain gets this many times the draws. */
    valuesPerRow: 8,
  },
  /** What a sampled gap adds for luck. `calibration.test.ts` holds the result against exact answers. */
  gap: { spareBlocks: 4, noiseMultiple: 3, unseenDraws: 3 },
  learning: {
    /** Up to so many items, every bundle is asked about. */
    tableItems: 12,
    /** Splitting a bidder, or asking about its pairs, costs the square of its items. */
    structureItems: 512,
    /** Past this many interacting sets for each item, sampling is the cheaper way. */
    setsPerItem: 128,
    probes: 16,
    /** The draws on which a guess is tested in each run: `values` / (n · its items), or 1/ε or `fewest` if more. */
    tests: { values: 2 ** 17, fewest: 128 },
  },
  /** Work shares its rounds as far as it has this many entries between it. That bounds the memory. */
  entriesAtOnce: 2 ** 22,
};

export type Tuning = typeof TUNING;
