import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { candor, candorJson, casePath, root, scratchFolder, startCandor } from "./helpers/candor.js";
import { startClass } from "./helpers/classroom.js";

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
  expect((await candorJson([...resume, "--mechanism", mechanism])).bidders).toEqual(result.bidders);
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
  ["export default { decide( };", "Cannot load the mechanism"],
  ["export default { name: 'mine' };", "needs a function decide"],
])("a broken file is bad input (%#)", async (source, message) => {
  const mine = join(scratchFolder(), "mine.mjs");
  writeFileSync(mine, source);
  const ended = await candor(["compare", casePath("tiny"), "--mechanism", mine]);
  expect(ended).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
