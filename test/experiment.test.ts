import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { candor, candorJson, casePath, root, scratchFolder } from "./helpers/candor.js";
import { readCsv } from "./helpers/classroom.js";

const MECHANISMS = ["wrapped-midr", join(root, "test/fixtures/own-v1.mjs")].flatMap((name) => ["--mechanism", name]);
const SWEEP = ["experiment", "--bidders", "2,3", "--items", "4", "--repeats", "3", ...MECHANISMS];
const untimed = ({ rows }) => rows.map(({ seconds, ...row }) => row);

test("the rows are the same on one worker, on two, and after a crash that tore the record", async () => {
  const cwd = scratchFolder();
  const whole = await candorJson([...SWEEP, "--seed", "s", "--workers", "1", "--record", "a", "--csv", "a.csv"], {
    cwd,
  });
  expect(whole.rows).toHaveLength(12);
  expect(readCsv(join(cwd, "a.csv")).map(({ share }) => Number(share))).toEqual(whole.rows.map(({ share }) => share));

  const lines = readFileSync(join(cwd, "a"), "utf8").split("\n");
  writeFileSync(join(cwd, "b"), `${lines.slice(0, 3).join("\n")}\n${lines[3].slice(0, 40)}`);
  const resume = [...SWEEP, "--workers", "2", "--record", "b", "--resume"];
  expect((await candor([...resume, "--items", "5"], { cwd })).stderr).toContain("What differs: markets");
  const resumed = await candorJson(resume, { cwd });
  expect(untimed(resumed)).toEqual(untimed(whole));
  expect(resumed.rows[0].seconds).toBe(whole.rows[0].seconds);
});

test("a row's seed gives its market and its auction again", async () => {
  const market = join(scratchFolder(), "market.json");
  const { rows } = await candorJson(["experiment", "--repeats", "2", "--mechanism", "wrapped-midr", "--seed", "s"]);
  const seed = ["--seed", String(rows[1].seed)];
  writeFileSync(market, (await candor(["generate", ...seed])).stdout);
  const { expectedWelfare, cost } = await candorJson(["run", market, "--in-process", ...seed]);
  expect(rows[1]).toMatchObject({ expectedWelfare, queries: cost.queries });
  expect(rows[0].bestWelfare).not.toBe(rows[1].bestWelfare);
});

test("a refusal is a row, and the terminal says why", async () => {
  const cwd = scratchFolder();
  const files = [casePath("tiny"), casePath("medium")];
  const { stdout } = await candor(["experiment", ...files, "--mechanism", "exact-vcg", "--csv", "rows.csv"], { cwd });
  expect(stdout).toMatch(/tiny +exact-vcg +100\.0%.*\nmedium +exact-vcg +refused.*no outcome on 1 of 2 markets/s);
  expect(readCsv(join(cwd, "rows.csv"))).toMatchObject([
    { market: "tiny", expectedWelfare: "70", refusal: "" },
    { market: "medium", expectedWelfare: "", bestWelfare: "1742", refusal: expect.stringContaining("at most 18") },
  ]);
});

test("a stored experiment of version 1 gives its rows", async () => {
  const [stored, csv] = [join(root, "test/fixtures/experiment-v1"), join(scratchFolder(), "rows.csv")];
  await candor(["report", `${stored}.jsonl`, "-o", csv]);
  expect(readCsv(csv)).toEqual(readCsv(`${stored}.csv`));
});

test.each([
  [["--bidders", "4,x"], "whole number"],
  [["--resume"], "--resume needs --record"],
  [["--mechanism", "exact-vgc"], 'Did you mean "exact-vcg"?'],
  [["--model", "gsvm", "--kinds", "additive"], "shape random markets"],
  [["--csv", "package.json"], "holds other data"],
])("%j is refused before any work", async (flags, message) => {
  expect(await candor(["experiment", ...flags])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("--lies finds what shading gains under first price and core prices, and nothing under VCG", async () => {
  const cwd = scratchFolder();
  const flags = ["experiment", join(root, "examples/local-and-global.json"), "--lies", "--csv", "rows.csv"];
  const gains = async (...rules) => {
    const { rows } = await candorJson([...flags, "--mechanism", "exact-vcg", ...rules], { cwd });
    return rows.map(({ lieFactor, lieGain }) => [lieFactor, Math.round(1e6 * lieGain) / 1e6]);
  };
  expect(await gains()).toEqual([[1, 0]]);
  // West bids 45 for its 90. The VCG prices are then 40 and 55, and its core price falls from 65 to 42.5.
  expect(await gains("--pricing", "core", "--mechanism", "greedy-first-price")).toEqual([
    [0.5, 22.5],
    [0.5, 45],
  ]);
  expect(readCsv(join(cwd, "rows.csv"))[1]).toMatchObject({ lieFactor: "0.5", lieGain: "45" });
});
