import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseScenario, readScenario, readValuation } from "#scenarios";
import { candor, root, startCandor } from "./helpers/candor.js";

const example = (name) => join(root, "examples", name);

function importFromPipe(text, flags = []) {
  const { child, ended } = startCandor(["import", "-", ...flags], { stdio: "pipe" });
  child.stdin.end(text);
  return ended;
}

test("generate names the seed that it chose, and that seed gives the scenario again", async () => {
  const flags = ["generate", "--bidders", "12", "--items", "6", "--kinds", "all"];
  const first = await candor(flags);
  const again = await candor([...flags, "--seed", /--seed (\w+)/.exec(first.stderr)[1]]);
  expect(again).toMatchObject({ status: 0, stdout: first.stdout, stderr: "" });
  expect(parseScenario(JSON.parse(first.stdout)).bidders).toHaveLength(12);
});

test("import prints the scenario alone, and its notes on standard error", async () => {
  const { stdout, stderr } = await importFromPipe(`Autumn term\n${readFileSync(example("courses.csv"), "utf8")}`);
  expect(parseScenario(JSON.parse(stdout))).toEqual(readScenario(example("courses.csv")));
  expect(stderr).toMatch(
    /^candor: read standard input as .*\ncandor: note: standard input, line 2: took this for the header/s,
  );
});

test("import passes its flags on", async () => {
  const flags = ["--weights", "3,1", "--capacity", "2", "--supply", "4"];
  const { stdout } = await importFromPipe("# NUMBER ALTERNATIVES: 2\n1: 2,1\n", flags);
  expect(JSON.parse(stdout)).toMatchObject({
    items: [{ supply: 4 }, { supply: 4 }],
    bidders: [{ valuation: { capacity: 2, weights: { 1: 1, 2: 3 } } }],
  });
});

test("a word of --weights may hold a comma, and --ignore may be repeated", async () => {
  const flags = ["--weights", "Yes, gladly=3, If need be = 1", "--ignore", "c", "--ignore", "d", "--delimiter", "tab"];
  const { stdout } = await importFromPipe("name\ta\tb\tc\td\nx\tYes, gladly\tif need be\t1\t2\n", flags);
  expect(JSON.parse(stdout)).toMatchObject({
    items: ["a", "b"],
    bidders: [{ valuation: { weights: { a: 3, b: 1 } } }],
  });
});

test.each([
  [["import", "examples/courses.csv", "--weights", "yes=3,Yes=1"], "each word once"],
  [["import", "missing.csv"], "missing.csv: no such file."],
  [["import", "examples"], "examples: this is a folder"],
  [["import", "examples/courses.csv", "--weights", "3,,1"], "such as 3,1"],
  [["generate", "--bidders", "1000", "--items", "4096", "--interest", "4096"], "limit of 64 MiB"],
])("%j is refused in one line", async (args, message) => {
  const { status, stdout, stderr } = await candor(args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr.trimEnd().split("\n")).toEqual([expect.stringContaining(message)]);
});

test("every example is valid", () => {
  const scenarios = readdirSync(example("")).filter(
    (name) => /\.(json|yaml|csv)$/.test(name) && name !== "valuation.json",
  );
  expect(scenarios).toContain("spectrum.json");
  for (const name of scenarios) expect(readScenario(example(name)).bidders.length).toBeGreaterThan(1);
  const licences = readScenario(example("spectrum.json")).items.map((item) => item.name);
  expect(readValuation(example("valuation.json"), licences).kind).toBe("uniform");
});
