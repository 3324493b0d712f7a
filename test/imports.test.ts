import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseScenario } from "#scenarios";
import { bidsOf, suppliesOf } from "../packages/scenarios/testing/files.js";
import { candor, root } from "./helpers/candor.js";

const folder = join(root, "test/fixtures/imports");

/** For files that could be meant as they are read at first: the flags that the doubt names. */
const ADVISED = {
  "capacity-name.csv": ["--capacity-column", "slots"],
  "transposed.csv": ["--transpose"],
};

/** Files that cannot be read as they were meant, so the test is of what is said about them. */
const DOUBTED = /^(but-not-word|colours-only|ranks-beside-limits|ranks-with-gaps|uncalculated)\./;

/** Where the file gives no name, or one twice: ours for that of its reading. */
const RENAMED = {
  "bare-matrix.csv": (text) => text.replace(/(item|bidder)-/g, ""),
  "day-lists.csv": (text) => text.replace(/\w+day/g, "Free at [$&]"),
  "repeated-heading.csv": (text) => text.replaceAll("(7)", "2"),
};

const samples = readdirSync(folder)
  .filter((name) => !name.endsWith(".want.json"))
  .map((name) => ({ name, ...JSON.parse(readFileSync(join(folder, name.replace(/\.\w+$/, ".want.json")), "utf8")) }));

test.each(samples.filter(({ name }) => DOUBTED.test(name)))("$name is in doubt", async ({ name, orSays }) => {
  const { stderr } = await candor(["import", join(folder, name)]);
  expect(stderr.replaceAll(name, "")).toMatch(new RegExp(orSays));
});

test.each(samples.filter(({ name, bidders }) => bidders && !DOUBTED.test(name)))(
  "$name is read rightly",
  async ({ name, flags, supplies, bidders }) => {
    const command = ["import", join(folder, name), ...flags];
    if (ADVISED[name]) expect((await candor(command)).stderr).toContain(`pass ${ADVISED[name][0]}`);
    const { stdout, stderr } = await candor([...command, ...(ADVISED[name] ?? [])]);
    const scenario = parseScenario(JSON.parse(RENAMED[name]?.(stdout) ?? stdout));
    const wanted = Object.entries(bidders).map(([who, { values, capacity }]) => [
      who,
      capacity ? [values, capacity] : values,
    ]);
    expect([suppliesOf(scenario), bidsOf(scenario)]).toEqual([supplies, Object.fromEntries(wanted)]);
    expect(stderr).toMatch(/^candor: read .* as .*\n {2}\d+ bidders/);
  },
);

test.each(samples.filter(({ bestWelfare }) => bestWelfare))(
  "$name has its best welfare",
  async ({ name, bestWelfare }) => {
    const { stdout } = await candor(["run", join(folder, name), "--mechanism", "exact-vcg", "--in-process", "--json"]);
    expect(JSON.parse(stdout).welfare).toBe(bestWelfare);
  },
);

test("a reviewer is not awarded a paper of its conflict, even one that nobody else wants", async () => {
  const flags = "--weights yes=3,maybe=1 --supply 3 --mechanism substitutes-vcg --in-process --json".split(" ");
  const { bidders } = JSON.parse((await candor(["run", join(folder, "long-words.csv"), ...flags])).stdout);
  expect(bidders[1]).toMatchObject({ name: "Emil Hart", bundle: ["12"] });
});
