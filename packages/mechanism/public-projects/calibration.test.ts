import { test } from "vitest";
import { expectCalibrated, generated, IRREGULAR, nearTies, saturated } from "../testing/calibration.js";
import { askOn, exactModels } from "../testing/exact.js";
import { choosing, solvedClauses } from "../testing/projects.js";

const choosingFrom = (choose, make) => (random) => ({ ...make(random), settings: choosing(choose) });

// Up to 16 projects, few voters would be known by their tables.
const FAMILIES = {
  "2 irregular voters choose 2": choosingFrom(2, generated(2, 17, IRREGULAR)),
  "3 irregular voters choose 6": choosingFrom(6, generated(3, 17, IRREGULAR)),
  "2 saturated voters choose 3": choosingFrom(3, saturated(2, 17)),
  "2 voters near a tie choose 4": choosingFrom(4, nearTies(2, 18, 0.05)),
  "3 voters near a tie choose 2": choosingFrom(2, nearTies(3, 18, 0.01)),
  "8 voters near a tie choose 5": choosingFrom(5, nearTies(8, 20, 0.1)),
  "3 voters choose 25 of 40": choosingFrom(25, generated(3, 40, ["coverage", "unit-demand"])),
  "20 voters choose 3 of 60": choosingFrom(3, generated(20, 60, ["coverage", "unit-demand"])),
  "70 voters in pools choose 4 of 24": choosingFrom(4, generated(70, 24, ["coverage", "unit-demand"])),
};

async function solvedExactly(market) {
  const { choose } = market.settings;
  const models = await askOn(market, (auction, profiles) => exactModels(auction, profiles, 17));
  const clauses = models.map(({ blocks }) => blocks.flatMap((block) => block.clauses(choose)));
  return solvedClauses(clauses, market.items, choose);
}

test("sampled gaps of public projects cover the true shortfall, and maxGain the error of a price too", () =>
  expectCalibrated(FAMILIES, solvedExactly));
