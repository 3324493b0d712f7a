import { expect } from "vitest";
import { Random } from "#random";
import { generateScenario } from "#scenarios";
import { indices, sum } from "#support";
import { itemsOf, runOn, unitDemand, valuationsOf } from "./auctions.js";

/** `npm run test:promises` makes many more runs, and prints figures. */
const IS_LONG = process.env.npm_lifecycle_event === "test:promises";
const [MARKETS, SEEDS] = IS_LONG ? [5, 6] : [1, 1];

export const IRREGULAR = ["graphic", "transversal", "laminar", "linear", "paving"];
const units = (count) => itemsOf(indices(count).map(() => 1));

export const generated = (bidders, items, kinds, more) => (random) => {
  const shape = { bidders, items, ...more, kinds: random.shuffle([...kinds]), seed: `${random.uniform()}` };
  const scenario = generateScenario(shape);
  return { items: scenario.items, valuations: valuationsOf(scenario) };
};

export const nearTies = (bidders, count, spread) => (random) => ({
  items: units(count),
  valuations: indices(bidders).map(() => unitDemand(...indices(count).map(() => 1 + spread * random.uniform()))),
});

/** Each need is met by most items, so that only the rare small bundles have any gradient. */
export const saturated = (bidders, count) => (random) => ({
  items: units(count),
  valuations: indices(bidders).map(() => {
    const needs = indices(6).map(() => indices(count).filter(() => random.uniform() < 0.85));
    return (bundle) => needs.filter((need) => need.some((item) => bundle.includes(item))).length;
  }),
});

function report(family, runs) {
  const sorted = (figure) => runs.flatMap(figure).sort((a, b) => a - b);
  const [ratios, priceErrors] = [sorted(({ ratio }) => ratio), sorted((run) => run.priceErrors)];
  const figures = [ratios[ratios.length >> 1], ratios.at(-1), sorted(({ loss }) => loss).at(-1), priceErrors.at(-1)];
  const [median, most, loss, priceError] = figures.map((figure) => figure.toPrecision(2));
  const queries = Math.round(sum(sorted((run) => run.queries)) / runs.length);
  console.log(
    `${family}: shortfall/gap ${median}, at most ${most}; loss ≤ ${loss}; price error/maxGain ≤ ${priceError}; ${queries} queries`,
  );
}

/**
 * Holds sampled gaps and prices against exact ones. A family makes markets, with any `settings` of their own.
 * `solveExactly` gives a market's optimum, each optimum without a bidder, and the true point of a result.
 */
export async function expectCalibrated(families, solveExactly) {
  const all = [];
  for (const [family, make] of Object.entries(families)) {
    const runs = [];
    for (const market of indices(MARKETS).map((index) => make(new Random(family, index)))) {
      const { optimum, without, pointOf } = await solveExactly(market);
      for (const seed of indices(SEEDS)) {
        const settings = { ...market.settings, solver: "sampled" };
        const result = await runOn(settings, market.items, market.valuations, { seed: `${runs.length} ${seed}` });
        expect(result.certified).toBe(true);
        const point = pointOf(result);
        const shortfall = optimum - point.welfare;
        const priceErrors = result.bidders.map(({ price, maxGain }, bidder) => {
          const others = point.without(bidder);
          others.evaluate();
          return Math.abs(price - Math.max(0, without[bidder] - others.welfare)) / maxGain;
        });
        // Rounding is no shortfall.
        const ratio = shortfall > 1e-12 * optimum ? shortfall / result.gap : 0;
        runs.push({ loss: shortfall / optimum, ratio, priceErrors, queries: result.cost.queries });
      }
    }
    if (IS_LONG) report(family, runs);
    all.push(...runs);
  }
  const [uncovered, prices] = [all.filter(({ ratio }) => ratio > 1).length, all.flatMap((run) => run.priceErrors)];
  const offPrices = prices.filter((error) => error > 1).length;
  if (IS_LONG)
    console.log(`${uncovered} of ${all.length} gaps and ${offPrices} of ${prices.length} prices were off by more.`);
  expect(uncovered).toBeLessThanOrEqual(0.01 * all.length);
  expect(offPrices).toBeLessThanOrEqual(0.01 * prices.length);
  expect(Math.max(...all.map(({ loss }) => loss))).toBeLessThan(1e-3);
}
