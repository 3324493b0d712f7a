// The promises about lying, on random markets against the audit's lies. `npm run test:promises` tries many more.
import { describe, expect, test } from "vitest";
import { misreports } from "#bidder/strategies";
import { itemsOf, MATROID_KINDS, runOn, valuationsOf } from "#mechanism/testing/auctions.js";
import { Random } from "#random";
import { generateScenario } from "#scenarios";
import { indices, sum } from "#support";
import { VALUATION_KINDS } from "#valuations";
import { Scorer } from "../scoring/score.js";
import { liesOf } from "./lies.js";
import { arbitrary, budgetAdditive, nearlyBestFew, nearlyCoverage, nearlyUnitDemand } from "./random-reports.js";

const EFFORT = process.env.npm_lifecycle_event === "test:promises" ? 30 : 1;
const LIES_PER_MARKET = 10;
/** Of the true values at stake. */
const ROUNDING = 1e-9;
/** The same, where a lottery has too many outcomes to be scored in full. */
const SCORING_NOISE = 0.005;

const pick = (choices, random) => choices[random.below(choices.length)];

function marketOf({ kinds, itemCounts, oddOnes = [], scales = [0.01, 1, 1, 1e6, 1e12, 1e20] }, random) {
  const itemCount = pick(itemCounts, random);
  const items = itemsOf(indices(itemCount).map(() => pick([1, 1, 1, 2], random)));
  const shape = { bidders: 2 + random.below(3), items: itemCount, kinds: random.shuffle([...kinds]) };
  const common = pick(scales, random);
  const valuations = valuationsOf(generateScenario({ ...shape, seed: String(random.uniform()) })).map((valuation) => {
    const scale = random.below(4) === 0 ? pick(scales, random) : common;
    const isOdd = oddOnes.length > 0 && random.below(2) === 0;
    return isOdd ? pick(oddOnes, random)(itemCount, 50 * scale, random) : misreports.scaled(valuation, scale);
  });
  return { items, valuations };
}

async function holdsOn(settings, { items, valuations }, random) {
  const [seed, seat] = [String(random.uniform()), random.below(valuations.length)];
  const [truth, scorer] = [valuations[seat], new Scorer(valuations[seat], items, seat)];
  const honest = await runOn(settings, items, valuations, { seed });
  expect(honest.violations).toEqual([]);
  const isCutShort = settings.queryBudget !== undefined;
  expect(honest.certified || isCutShort).toBe(true);

  const { maxGain, welfareWithout, name } = honest.bidders[seat];
  const rivalsAlone = isCutShort && (await runOn("exact-vcg", items, valuations.toSpliced(seat, 1)));
  const chances = items.map(() => 1);
  const lies = liesOf({ items, truth, rivals: [], chances, answerCount: 2 ** items.length, seed, thorough: true });
  const families = random.shuffle([...new Set(lies.map(({ family }) => family))]).slice(0, LIES_PER_MARKET);
  for (const family of families) {
    const { description, tell } = pick(
      lies.filter((lie) => lie.family === family),
      random,
    );
    const lying = await runOn(settings, items, valuations.with(seat, tell()), { seed });
    const context = `${name} ${description}`;
    for (const { bidder } of lying.violations) expect(bidder, context).toBe(name);

    const [before, after] = [honest, lying].map((result) => scorer.score(result, seed));
    const scoringError = before.exact && after.exact ? ROUNDING : SCORING_NOISE;
    const most = maxGain + scoringError * truth.value(indices(items.length));
    expect(after.utility - before.utility, context).toBeLessThanOrEqual(most);

    // Where rivals are sampled, W includes the mean of their drawn values, whose noise cancels in a price.
    const noise = [honest, lying].some(({ basis }) => basis === "sampled") ? 0.02 : ROUNDING;
    const { value, payment, chargeShare, queries, welfareWithout: moved } = lying.bidders[seat];
    const leeway = maxGain + noise * welfareWithout;
    // Under a budget a lie can raise the bound behind a winner's own price, but never take it below the truth.
    if (!isCutShort) expect(Math.abs(moved - welfareWithout), context).toBeLessThanOrEqual(leeway);
    else if (value > 0) expect(moved, context).toBeGreaterThanOrEqual((1 - ROUNDING) * rivalsAlone.welfare);
    if (isCutShort) expect(queries, context).toBeLessThanOrEqual(settings.queryBudget);

    if (chargeShare !== undefined || settings.mechanism === "submodular-vcg")
      expect(payment, context).toBeLessThanOrEqual(value * (1 + ROUNDING));
    for (const [item, { name, supply }] of lying.chosen ? [] : items.entries()) {
      const unsold = sum(lying.unsold.map((entry) => (entry.item === name ? entry.units : 0)));
      expect(lying.bidders.filter(({ bundle }) => bundle.includes(name)).length + unsold, `${item}`).toBe(supply);
    }
  }
}

const tables = { kinds: VALUATION_KINDS, itemCounts: [1, 2, 3, 4, 5, 6] };
const lookAlikes = { ...tables, itemCounts: [13, 14], oddOnes: [nearlyBestFew, nearlyCoverage, nearlyUnitDemand] };
const beyondTables = { ...lookAlikes, oddOnes: [...lookAlikes.oddOnes, budgetAdditive] };
const submodular = { mechanism: "submodular-vcg" };

describe.each([
  ["wrapped-midr on tables", {}, tables, 16],
  ["wrapped-midr as published", { range: "paper", charge: "flat" }, tables, 6],
  ["wrapped-midr with a rare grand bundle", { wrapperScale: 1e6 }, tables, 6],
  ["wrapped-midr on formulas, their look-alikes and samples", {}, lookAlikes, 4],
  ["midr-vcg", { mechanism: "midr-vcg" }, tables, 10],
  ["exact-vcg", { mechanism: "exact-vcg" }, { ...tables, oddOnes: [arbitrary] }, 16],
  ["substitutes-vcg", { mechanism: "substitutes-vcg" }, { kinds: MATROID_KINDS, itemCounts: [2, 4, 6, 7] }, 24],
  ["submodular-vcg on tables", submodular, { ...tables, oddOnes: [budgetAdditive] }, 16],
  ["submodular-vcg beyond tables", submodular, beyondTables, 8],
  ["submodular-vcg, cut short", { ...submodular, queryBudget: 60 }, beyondTables, 12],
  ["submodular-vcg, cut very short", { ...submodular, queryBudget: 12 }, { ...tables, oddOnes: [budgetAdditive] }, 12],
  ["public-projects", { mechanism: "public-projects", choose: 2 }, tables, 10],
])("%s", (title, settings, shape, markets) => {
  test.each(indices(EFFORT * markets))("keeps its promises on market %i", (market) => {
    const random = new Random(title, market);
    return holdsOn(settings, marketOf(shape, random), random);
  });
});
