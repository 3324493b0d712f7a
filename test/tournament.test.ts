import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { candor, candorJson, casePath, root, scratchFolder, startCandor } from "./helpers/candor.js";

const BOTH = ["--mechanism", "wrapped-midr", "--mechanism", "greedy-first-price"];

test("lying pays under the first price and not under the default mechanism", async () => {
  const { standings } = await candorJson(["tournament", casePath("small"), ...BOTH, "--seed", "s", "--rounds", "1"]);
  const paying = (name) =>
    standings
      .filter(({ mechanism, low, coalition }) => mechanism === name && low > 0 && !coalition)
      .map((s) => s.strategy);
  expect(paying("wrapped-midr")).toEqual([]);
  expect(paying("greedy-first-price")).toContain("shading");
});

test("one worker, two workers, and a run that is killed and resumed give the same result", async () => {
  const record = join(scratchFolder(), "record.jsonl");
  const args = [
    "tournament",
    join(root, "examples/tournament/tournament.yaml"),
    "--rivals",
    "entrants",
    "--repeats",
    "3",
  ];
  const killed = startCandor([...args, "--seed", "s", "--record", record]);
  const lines = () => readFileSync(record, "utf8").split("\n").length;
  await vi.waitUntil(() => existsSync(record) && lines() > 3, { timeout: 100_000, interval: 2 });
  killed.child.kill("SIGKILL");
  await killed.ended;

  const one = await candorJson([...args, "--seed", "s", "--workers", "1"]);
  expect(await candorJson([...args, "--seed", "s", "--workers", "2"])).toEqual(one);
  expect(await candorJson([...args, "--record", record, "--resume"])).toEqual(one);
});

test("the template takes its place in the table, the spreadsheet and the page", async () => {
  const cwd = scratchFolder();
  const template = join(root, "examples/tournament/my-strategy.mjs");
  const flags = "--mechanism greedy-first-price --repeats 2 --csv out.csv --report out.html".split(" ");
  const { stdout } = await candor(["tournament", casePath("one-item"), "--entrant", template, ...flags], { cwd });
  expect(stdout).toMatch(/^my-strategy .* (pays|ties with the truth)$/m);
  expect(readFileSync(join(cwd, "out.csv"), "utf8")).toContain("greedy-first-price,my-strategy,");
  expect(readFileSync(join(cwd, "out.html"), "utf8")).toContain("my-strategy");
});

test.each([
  ["generate: {bidders: 2, items: 2}\nrepeat: 3", [], 't.yaml, line 2.*repeat: .*Did you mean "repeats"'],
  ["repeats: 3", [], 'either "scenario" or "generate"'],
  ["generate: {bidders: 2, items: 2}", ["--csv", "t.yaml"], "would be overwritten"],
  ["scenario: bids.csv", ["--csv", "bids.csv"], "would be overwritten"],
  ["scenario: bids.csv", ["--roster", "roster.json", "--report", "roster.json"], "would be overwritten"],
  ["generate: {bidders: 2, items: 2}", ["--entrant", "absent.js"], 'Cannot read "absent.js"'],
  ["generate: {bidders: 2, items: 2}", ["--resume"], "--resume needs --record"],
  ["generate: {bidders: 2, items: 2}", ["--queue", "redis://:se/cret@127.0.0.1"], "^(?!.*cret).*percent-encoded"],
])("%j with %j is refused", async (text, flags, message) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "t.yaml"), text);
  writeFileSync(join(cwd, "bids.csv"), "bidder,a,b\nx,1,2\ny,3,1\n");
  const ending = await candor(["tournament", "t.yaml", ...flags], { cwd });
  expect(ending).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(new RegExp(message)) });
});

test("the audit does not depend on the number of workers", async () => {
  const audit = (workers) => candorJson(["audit", casePath("tiny"), "--seed", "s", "--workers", workers]);
  expect(await audit("2")).toEqual(await audit("1"));
});

test("the audit says in words whether lying pays", async () => {
  const audit = async (...flags) => (await candor(["audit", casePath("tiny"), ...flags])).stdout;
  expect(await audit()).toContain("No lie was shown to gain more than maxGain.");
  expect(await audit("--mechanism", "greedy-first-price")).toContain("Lying pays: 2 of 2 bidders");
});

test("against other entrants, the standings say why utility is no rank, and which are undecided", async () => {
  const flags = "--rivals entrants --repeats 2 --rounds 1 --seed s".split(" ");
  const { stdout } = await candor(["tournament", join(root, "examples/tournament/tournament.yaml"), ...flags]);
  expect(stdout).toMatch(/^inflating .* undecided$/m);
  expect(stdout.replace(/\s+/g, " ")).toMatch(/too wide to tell.*highest utility and still lose to the truth/);
});
