import { expect, test } from "vitest";
import { generateScenario } from "#scenarios";
import { sum } from "#support";
import { explainLying } from "../explain.js";
import { runScenario } from "../testing/auctions.js";
import { TUNING } from "./tuning.js";

const market = generateScenario({ bidders: 4, items: 20, kinds: ["graphic", "laminar"], seed: "verdict" });
const runWith = (epsilon, change = {}) =>
  runScenario({ epsilon, solver: "sampled" }, market, { tuning: { ...TUNING, ...change } });
const smallPanels = { sampling: { ...TUNING.sampling, mostDraws: 121 } };

test("a sampled run that meets its tolerance says so, and gives the parts of its gap", async () => {
  const { verdict, certified, gap, gapParts, rangeValue } = await runWith(0.01);
  expect([verdict, certified]).toEqual(["met-tolerance", true]);
  expect(sum(Object.values(gapParts))).toBeCloseTo(gap, 12);
  expect(gap).toBeLessThan(0.001 * 1.02 * rangeValue);
});

test("one that uses up its budget is certified only if it is within ε", async () => {
  const [close, short] = [
    await runWith(0.1, { ...smallPanels, tolerance: { ...TUNING.tolerance, fewestBidders: 1e4, manyBidders: 1e4 } }),
    await runWith(1e-4, smallPanels),
  ];
  expect(close).toMatchObject({ verdict: "close", certified: true });
  expect(explainLying(close)).toMatch(/^A run used up its budget/);
  expect(short).toMatchObject({ verdict: "short", certified: false });
});

test("panels that never grow large enough to judge still end a run", async () => {
  expect((await runWith(1e-4, { sampling: { ...TUNING.sampling, mostDraws: 49 } })).verdict).toBe("short");
});

test("a tolerance of the tuning sets the gap", async () => {
  const tolerance = { ...TUNING.tolerance, fewestBidders: 40 };
  const { gap, rangeValue } = await runWith(0.01, { tolerance });
  expect(gap).toBeLessThan(0.00025 * 1.02 * rangeValue);
  expect(gap).toBeLessThan((await runWith(0.01)).gap);
});
