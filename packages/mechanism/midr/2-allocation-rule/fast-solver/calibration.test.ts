// Holds sampled gaps and prices against exact ones. `npm run test:promises` makes many more runs, and prints figures.
import { expect, test } from "vitest";
import { Random } from "#random";
import { generateScenario } from "#scenarios";
import { indices, sum } from "#support";
import { askProfiles } from "../../../core/profile.js";
import { tableQuery } from "../../../core/value-table.js";
import { learnBidders } from "../../../expectations/bidder-model.js";
import { TableFormula } from "../../../expectations/formulas/table-formula.js";
import { itemsOf, runOn, unitDemand, valuationsOf } from "../../../testing/auctions.js";
import { climb } from "./climb.js";
import { Layout } from "./layout.js";
import { Point } from "./point.js";

const IS_LONG = process.env.npm_lifecycle_event === "test:promises";
const [MARKETS, SEEDS] = IS_LONG ? [5, 6] : [1, 1];
const IRREGULAR = ["graphic", "transversal", "laminar", "linear", "paving"];
const units = (count) => itemsOf(indices(count).map(() => 1));

const generated = (bidders, items, kinds, supply) => (random) => {
  const shape = { bidders, items, supply, kinds: random.shuffle([...kinds]), seed: `${random.uniform()}` };
  const scenario = generateScenario(shape);
  return { items: scenario.items, valuations: valuationsOf(scenario) };
};

const nearTies = (bidders, count, spread) => (random) => ({
  items: units(count),
  valuations: indices(bidders).map(() => unitDemand(...indices(count).map(() => 1 + spread * random.uniform()))),
});

/** Each need is met by most items, so that only the rare small bundles have any gradient. */
const saturated = (bidders) => (random) => ({
  items: units(14),
  valuations: indices(bidders).map(() => {
    const needs = indices(6).map(() => indices(14).filter(() => random.uniform() < 0.85));
    return (bundle) => needs.filter((need) => need.some((item) => bundle.includes(item))).length;
  }),
});

const FAMILIES = {
  "2 irregular bidders": generated(2, 14, IRREGULAR),
  "3 irregular bidders": generated(3, 14, IRREGULAR),
  "8 irregular bidders, with supplies": generated(8, 13, IRREGULAR, 2),
  "2 saturated bidders": saturated(2),
  "3 saturated bidders": saturated(3),
  "2 bidders near a tie": nearTies(2, 13, 0.05),
  "3 bidders near a tie": nearTies(3, 13, 0.01),
  "15 bidders near a tie": nearTies(15, 15, 0.1),
  "3 bidders on 40 items": generated(3, 40, ["coverage", "uniform"]),
  "20 bidders on 60 items": generated(20, 60, ["coverage", "uniform"]),
};

/** The optimum and the prices from whole tables or true formulas, and the means to value any lottery by them. */
async function solvedExactly({ items, valuations }) {
  let layout = null;
  function* tabulate(profile) {
    const table = new TableFormula(profile.support, yield* profile.ask(tableQuery(profile.support)));
    return { profile, blocks: [table], guesses: new Set() };
  }
  const limits = { aim: 1e-8, steps: 20_000 };
  const exact = { prices: [] };
  function* decide(auction) {
    const profiles = yield* askProfiles(auction);
    const models = yield* learnBidders(auction, profiles);
    if (items.length <= 14) for (const profile of profiles) models[profile.bidder] = yield* tabulate(profile);
    layout = new Layout(auction, models);
    expect(layout.sampled).toEqual([]);
    const best = Point.start(layout);
    yield* climb(best, limits);
    exact.optimum = best.welfare;
    exact.without = [];
    for (const bidder of models.keys()) {
      const rest = best.without(bidder);
      yield* climb(rest, limits);
      exact.without.push(rest.welfare);
    }
    return { converged: true, awards: [], expectedWelfare: 0 };
  }
  await runOn({}, items, valuations, { mechanism: { decide } });

  const pointOf = ({ bidders }) => {
    const point = Point.start(layout);
    for (const [entry, item] of layout.itemOf.entries()) {
      const { probabilities } = bidders[layout.blocks[layout.blockOf[entry]].bidder];
      point.set(entry, -Math.log1p(-(probabilities[items[item].name] ?? 0)));
    }
    point.evaluate();
    return point;
  };
  return { ...exact, pointOf };
}

test("sampled gaps cover the true shortfall, and maxGain the error of a price too", async () => {
  const all = [];
  for (const [family, make] of Object.entries(FAMILIES)) {
    const runs = [];
    for (const market of indices(MARKETS).map((index) => make(new Random(family, index)))) {
      const { optimum, without, pointOf } = await solvedExactly(market);
      for (const seed of indices(SEEDS)) {
        const result = await runOn({ solver: "sampled" }, market.items, market.valuations, {
          seed: `${runs.length} ${seed}`,
        });
        expect(result.certified).toBe(true);
        const point = pointOf(result);
        const shortfall = optimum - point.welfare;
        const priceErrors = result.bidders.map(
          ({ price, maxGain }, bidder) =>
            Math.abs(price - Math.max(0, without[bidder] - point.without(bidder).welfare)) / maxGain,
        );
        runs.push({
          loss: shortfall / optimum,
          ratio: shortfall / result.gap,
          priceErrors,
          queries: result.cost.queries,
        });
      }
    }
    const sorted = (figure) => runs.flatMap(figure).sort((a, b) => a - b);
    const [ratios, priceErrors] = [sorted(({ ratio }) => ratio), sorted((run) => run.priceErrors)];
    const figures = [ratios[ratios.length >> 1], ratios.at(-1), sorted(({ loss }) => loss).at(-1), priceErrors.at(-1)];
    const [median, most, loss, priceError] = figures.map((figure) => figure.toPrecision(2));
    const queries = Math.round(sum(sorted((run) => run.queries)) / runs.length);
    if (IS_LONG) {
      console.log(
        `${family}: shortfall/gap ${median}, at most ${most}; loss ≤ ${loss}; price error/maxGain ≤ ${priceError}; ${queries} queries`,
      );
    }
    all.push(...runs);
  }
  const [uncovered, prices] = [all.filter(({ ratio }) => ratio > 1).length, all.flatMap((run) => run.priceErrors)];
  const offPrices = prices.filter((error) => error > 1).length;
  if (IS_LONG)
    console.log(`${uncovered} of ${all.length} gaps and ${offPrices} of ${prices.length} prices were off by more.`);
  expect(uncovered).toBeLessThanOrEqual(0.01 * all.length);
  expect(offPrices).toBeLessThanOrEqual(0.01 * prices.length);
  expect(Math.max(...all.map(({ loss }) => loss))).toBeLessThan(1e-3);
});
