import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { candor, candorJson, casePath, root, scratchFolder, startCandor } from "./helpers/candor.js";
import { startClass } from "./helpers/classroom.js";
import { folderWith, isRunning, SPINNING } from "./helpers/strategies.js";

const EXAMPLE = join(root, "examples/bundle-greedy.mjs");
const SPECTRUM = join(root, "examples/spectrum.json");

/** The example, which leaves a mark beside itself when it is loaded, and prints when it decides. */
function noisyExample(folder) {
  const marking = `import { writeFileSync } from "node:fs";\nwriteFileSync(new URL("ran", import.meta.url), "");\n`;
  const source = readFileSync(EXAMPLE, "utf8").replace("const names", 'console.log("deciding");\nconst names');
  writeFileSync(join(folder, "mine.mjs"), marking + source);
  return join(folder, "mine.mjs");
}

test("it runs over sockets, and its record is replayed only with the file that the user gives", async () => {
  const [home, elsewhere] = [scratchFolder(), scratchFolder()];
  const [mine, record] = [noisyExample(home), join(home, "record")];
  const result = await candorJson(["run", casePath("tiny"), "--mechanism", mine, "--record", record]);
  expect(result).toMatchObject({ settings: { mechanism: "bundle-greedy" }, cost: { queries: 12, rounds: 1 } });

  const copy = noisyExample(elsewhere);
  const unaided = await candor(["verify", record, "--json"], { cwd: elsewhere });
  expect([unaided.status, JSON.parse(unaided.stdout).status]).toEqual([1, "needs-mechanism"]);
  expect(readFileSync(record, "latin1")).not.toContain("mine.mjs");
  expect(existsSync(join(elsewhere, "ran"))).toBe(false);
  expect(await candorJson(["verify", record, "--mechanism", copy])).toMatchObject({ status: "valid", result });
  expect(await candor(["verify", record, "--mechanism", EXAMPLE])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("differs from the file that it began with"),
  });
});

test("a stored record of one still verifies, and resumes only with its code", async () => {
  const [stored, mechanism] = ["own-v1.candor", "own-v1.mjs"].map((name) => join(root, "test/fixtures", name));
  const { result } = await candorJson(["verify", stored, "--mechanism", mechanism]);
  const record = join(scratchFolder(), "record");
  writeFileSync(record, readFileSync(stored).subarray(0, readFileSync(stored).indexOf("decided")));
  const resume = ["run", casePath("tiny"), "--in-process", "--record", record, "--resume"];
  expect((await candor(resume)).stderr).toContain("Give the file with --mechanism");
  expect((await candorJson([...resume, "--mechanism", mechanism])).bidders).toMatchObject(result.bidders);
});

test("the audit finds the example's lie on threads, and what it prints stays out of the result", async () => {
  const bidders = ["--bidder", "challenger", "--bidder", "city-5g", "--workers", "2", "--seed", "s"];
  const result = await candorJson(["audit", SPECTRUM, "--mechanism", noisyExample(scratchFolder()), ...bidders]);
  expect(result.bidders).toMatchObject([{ gain: 18, exact: true, profitable: true }, { profitable: false }]);
});

test("a tournament file names one beside itself, and an edit stops its record from resuming", async () => {
  const folder = scratchFolder();
  const [mine, file, record] = ["mine.mjs", "cup.json", "cup.jsonl"].map((name) => join(folder, name));
  copyFileSync(EXAMPLE, mine);
  const plan = { scenario: SPECTRUM, mechanisms: ["mine.mjs"], strategies: ["shading"], repeats: 2, rounds: 1 };
  writeFileSync(file, JSON.stringify(plan));
  const args = ["tournament", file, "--workers", "1", "--record", record];
  const { standings } = await candorJson(args);
  expect(standings).toContainEqual(
    expect.objectContaining({ mechanism: "bundle-greedy", strategy: "shading", forfeits: 0 }),
  );
  expect((await candor(["report", record, "-o", join(folder, "cup.csv")])).status).toBe(0);
  expect(readFileSync(join(folder, "cup.csv"), "utf8")).toContain("bundle-greedy,shading");
  writeFileSync(mine, "// edited", { flag: "a" });
  expect((await candor([...args, "--resume"])).stderr).toContain("What differs: mechanisms");
});

test("a class takes turns between one and a built-in mechanism", async () => {
  const turns = ["--mechanism", EXAMPLE, "--mechanism", "exact-vcg", "--expect", "1", "--auctions", "2", "--json"];
  const { url, ended } = await startClass(scratchFolder(), turns);
  startCandor(["bidder", url, "--name", "a", "--dealt", "--strategy", "shading"]);
  const { auctions } = JSON.parse((await ended).stdout);
  expect(auctions.map(({ mechanism }) => mechanism)).toEqual(["bundle-greedy", "exact-vcg"]);
});

test.each([
  ["export default {\n  decide() {\n    throw new Error('no');\n  },\n};", '"mine" stopped at line 3 of mine.mjs: no'],
  ["export default { decide() { throw new Error('no:\\n  row 3'); } };", "no: row 3"],
  ["export default { decide( };", "Cannot load the mechanism"],
  ["export default { name: 'mine' };", "needs a function decide"],
  ["await new Promise(() => {});", "it waits for a promise that nothing will resolve"],
  ["export default { decide: () => new Promise(() => {}) };", "it waits for a promise that nothing will resolve"],
  ["export default { decide: () => process.exit(0) };", '"mine" stopped: its process ended with status 0'],
  [
    `export default { decide({ bidders, ask }) {
      bidders.forEach(async (_, position) => ask(position, "all"));
      return bidders.map(() => ({ bundle: [], payment: 0 })); } };`,
    "at line 2 of mine.mjs: ask() takes a list",
  ],
])("a broken file is bad input (%#)", async (source, message) => {
  const mine = join(scratchFolder(), "mine.mjs");
  writeFileSync(mine, source);
  const ended = await candor(["run", casePath("tiny"), "--in-process", "--mechanism", mine]);
  expect(ended).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("a mechanism in Python, and a scenario that is a program, are refused as such", async () => {
  expect((await candor(["compare", EXAMPLE])).stderr).toContain("is a program, and a scenario is never run");
  expect((await candor(["compare", casePath("tiny"), "--mechanism", "mine.py"])).stderr).toContain("JavaScript or");
});

test("two files with one text and different helpers each run their own", async () => {
  const mine = `import { price } from "./price.mjs";
export default { name: "at-" + price, decide: ({ bidders }) => bidders.map(() => ({ bundle: [], payment: price })) };`;
  const files = [1, 40].flatMap((price) => [
    [`${price}/mine.mjs`, mine],
    [`${price}/price.mjs`, `export const price = ${price};`],
  ]);
  const mechanisms = ["--mechanism", "1/mine.mjs", "--mechanism", "40/mine.mjs"];
  const cwd = folderWith(Object.fromEntries(files));
  const { rows } = await candorJson(["experiment", casePath("tiny"), "--workers", "1", ...mechanisms], { cwd });
  expect(rows.map(({ expectedRevenue }) => expectedRevenue)).toEqual([2, 80]);
});

test("we say which mechanism keeps us waiting, and Ctrl-C ends it though it spins", async () => {
  const cwd = folderWith({ "mine.mjs": SPINNING });
  const { child, printed, ended } = startCandor(["run", casePath("tiny"), "--mechanism", "mine.mjs"], { cwd });
  const [, pid] = await printed(/spins in (\d+)/);
  await printed(/Waiting for the mechanism mine.mjs/);
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ signal: "SIGINT" });
  await vi.waitUntil(() => !isRunning(pid), 60_000);
});

test("--set reaches the mechanism, numbers as numbers, and its record holds it", async () => {
  const cwd = folderWith({
    "mine.mjs": `export default { decide: ({ bidders, options }) =>
      bidders.map(() => ({ bundle: [], payment: options.fee + options.word.length })) };`,
  });
  const run = ["run", casePath("tiny"), "--in-process", "--mechanism", "mine.mjs", "--record", "record"];
  const { stdout } = await candor([...run, "--set", "word=a=b", "--set", "fee=1e1"], { cwd });
  expect(stdout).not.toContain("Its author says");
  const { result } = await candorJson(["verify", "record", "--mechanism", "mine.mjs"], { cwd });
  expect(result).toMatchObject({ revenue: 26, settings: { set: { fee: 10, word: "a=b" } } });
  expect((await candor([...run, "--resume", "--set", "fee=2"], { cwd })).stderr).toContain("other values of --set");
});
