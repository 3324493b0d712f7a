import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MECHANISM_NAMES } from "#mechanism";
import { loadCase } from "../packages/mechanism/testing/auctions.js";
import { candor, candorJson, casePath, scratchFolder } from "./helpers/candor.js";

const byName = ({ mechanisms }) => new Map(mechanisms.map((row) => [row.mechanism, row]));
const oneLine = (text) => text.replaceAll(/\s+/g, " ");

test("--json sets each mechanism against the best allocation", async () => {
  const { expected } = loadCase("small");
  const comparison = await candorJson(["compare", casePath("small"), "--seed", "1"]);
  const rows = byName(comparison);
  expect(comparison.best).toEqual({ welfare: 275, exact: true, found: 275 });
  expect([...rows.keys(), ...comparison.skipped.map(({ mechanism }) => mechanism)]).toEqual([...MECHANISM_NAMES]);
  expect(rows.get("midr-vcg").share).toBeCloseTo(expected.tight.rangeOptimum / 275, 6);
  expect(rows.get("exact-vcg")).toMatchObject({ share: 1, expectedRevenue: 126, maxGain: 0, queries: 1024, rounds: 1 });
  expect(rows.get("substitutes-vcg")).toMatchObject({ certified: false, violation: { kind: "not-substitutes" } });
  expect(rows.get("greedy-first-price").maxGain).toBeUndefined();
});

test("the terminal output says what truthfulness costs, and why a mechanism is left out", async () => {
  const { status, stdout } = await candor(["compare", casePath("medium"), "--seed", "1"]);
  expect(status).toBe(0);
  expect(oneLine(stdout)).toMatch(/The best allocation is worth 1,742\..*wrapped-midr gives up \d\d\.\d% of the best/);
  expect(oneLine(stdout)).toMatch(/substitutes-vcg is not certified.*Left out Why exact-vcg .*at most 18 items/);
  expect(oneLine(stdout)).toContain("need cost nothing: choose submodular-vcg.");
});

test("without time for the integer program, shares are of a stated upper bound", async () => {
  const { stdout } = await candor(["compare", casePath("small"), "--time-limit", "1e-9"]);
  expect(oneLine(stdout)).toMatch(/ran out of time.*upper bound.*gives up at most/);
});

test("--choose compares public projects with the best set", async () => {
  const comparison = await candorJson(["compare", "examples/projects.yaml", "--choose", "2"]);
  expect([...byName(comparison).keys()]).toEqual(["public-projects"]);
  expect(comparison.mechanisms[0].share).toBeGreaterThan(1 - 1 / Math.E);
  expect(comparison.mechanisms[0].share).toBeLessThan(1);
});

test("an auction with no bidders costs nothing", async () => {
  const path = join(scratchFolder(), "empty.json");
  writeFileSync(path, JSON.stringify({ version: 1, items: ["a"], bidders: [] }));
  const { status, stdout } = await candor(["compare", path]);
  expect(status).toBe(0);
  expect(stdout).toContain("truthfulness costs nothing");
});

test("bad settings are refused, not listed as reasons", async () => {
  const { status, stdout, stderr } = await candor(["compare", casePath("tiny"), "--epsilon", "2"]);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain("--epsilon must lie between 0 and 1");
});

test("core prices go to the mechanisms that have them, which then promise nothing; mlca runs only if named", async () => {
  const compare = (...flags) =>
    candorJson(["compare", "examples/local-and-global.json", "--pricing", "core", ...flags]);
  const [bare, named] = [await compare(), await compare("--mechanism", "mlca")];
  expect(bare.skipped[0]).toEqual({ mechanism: "mlca", reason: expect.stringContaining("--mechanism mlca") });
  for (const row of [byName(bare).get("exact-vcg"), named.mechanisms[0]]) {
    expect(row).toMatchObject({ pricing: "core", expectedRevenue: expect.closeTo(100, 9) });
    expect([row.maxGain, row.guarantee]).toEqual([undefined, expect.stringContaining("Lying can pay")]);
  }
});
