import { expect, test } from "vitest";
import { expectClosedForm } from "../../packages/mechanism/testing/projects.js";
import { candorJson, casePath } from "../helpers/candor.js";

test.each([
  ["--mechanism", "exact-vcg"],
  ["--mechanism", "substitutes-vcg"],
  ["--mechanism", "submodular-vcg"],
  ["--mechanism", "submodular-vcg", "--query-budget", "6"],
  ["--mechanism", "mlca", "--query-budget", "4", "--pricing", "core"],
  ["--mechanism", "greedy-first-price"],
  ["--mechanism", "public-projects", "--choose", "2"],
  ["--solver", "paper", "--epsilon", "0.3"],
])("%s %s gives the same result across processes as in one", async (...flags) => {
  const run = (...more) => candorJson(["run", casePath("tiny"), "--seed", "1", ...flags, ...more]);
  const [apart, together] = await Promise.all([run(), run("--in-process")]);
  expect(apart.cost.bytes).toBeGreaterThan(0);
  expect({ ...apart, cost: apart.cost.queries }).toEqual({ ...together, cost: together.cost.queries });
});

test("sampled prices for public projects are accurate where each of many voters moves the lottery far", () =>
  expectClosedForm(50, 200, 80));
