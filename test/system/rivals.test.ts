import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readScenario } from "#scenarios";
import { integerProgramVcg } from "../../bench/integer-program-vcg.js";
import { loadCase } from "../../packages/mechanism/testing/auctions.js";
import { candorJson, root } from "../helpers/candor.js";

const cases = join(root, "../shared/cases");
const pathOf = (name) => join(cases, `${name}.json`);

describe.skipIf(!existsSync(cases))("the rivals on real bids", () => {
  test.each([
    ["courses", 13_094],
    ["reviewers", 335],
    ["reviewers-large", 1264],
    ["assign100", 9795],
  ])("substitutes-vcg reaches the best welfare on %s, at VCG prices", async (name, best) => {
    const { scenario, expected } = loadCase(name, pathOf(name));
    const result = await candorJson(["run", pathOf(name), "--mechanism", "substitutes-vcg", "--processes", "2"]);
    const inTheOpen = await integerProgramVcg(scenario);
    const without = ({ bidders }) => bidders.map(({ value, payment }) => best - value + payment);
    expect(result).toMatchObject({ certified: true, welfare: best });
    expect(result.cost.rounds).toBeLessThan(20);
    expect(inTheOpen.best).toMatchObject({ exact: true, welfare: expected.bestWelfare });
    expect(without(result)).toEqual(without(inTheOpen));
    if (expected.bestWelfareWithout) expect(without(result)).toEqual(expected.bestWelfareWithout);
  });

  test.each([
    [3, 212.018, 275],
    [5, 259.096, 318],
  ])(
    "public-projects chooses %i from approval ballots to a thousandth of the optimum",
    async (choose, optimum, best) => {
      const flags = [pathOf("approval"), "--choose", `${choose}`];
      const result = await candorJson(["run", ...flags, "--mechanism", "public-projects", "--processes", "2"]);
      expect(result.certified).toBe(true);
      expect(Math.abs(result.rangeValue / optimum - 1)).toBeLessThan(1e-3);
      expect(result.chosen.length).toBeLessThanOrEqual(choose);
      expect(result.bidders).toHaveLength(readScenario(pathOf("approval")).bidders.length);
      expect(result.revenue).toBeGreaterThan(0);
      for (const { payment, expectedValue } of result.bidders) expect(payment).toBeLessThanOrEqual(expectedValue);
      expect((await candorJson(["compare", ...flags])).best).toMatchObject({ exact: true, welfare: best });
    },
  );
});
