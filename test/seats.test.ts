import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { candor, root, scratchFolder } from "./helpers/candor.js";

const VCG = ["--mechanism", "substitutes-vcg"];

function reviews() {
  const folder = scratchFolder();
  writeFileSync(join(folder, "bids.csv"), "reviewer,Voting,Matching\nada,no,yes\nben,no,maybe\nsupply,2,3\n");
  return { bids: [join(folder, "bids.csv"), "--weights", "yes=3,maybe=1"], table: join(folder, "table.csv") };
}

test.each([["--in-process"], ["--processes=1"]])("--csv has a row for each unit, sold or not (%s)", async (flag) => {
  const { bids, table } = reviews();
  const { stdout } = await candor(["run", ...bids, ...VCG, flag, "--csv", table]);
  expect(stdout).toContain("Ranks and words are not money.");
  expect(readFileSync(table, "utf8")).toBe(`\ufeffitem,unit,bidder,outcome
Voting,1,,unwanted
Voting,2,,unwanted
Matching,1,ada,won
Matching,2,ben,won
Matching,3,,unwanted
`);
});

test("the auctioneer writes the table too", async () => {
  const { bids, table } = reviews();
  await candor(["auctioneer", ...bids, "--port", "0", "--deadline", "0.1", "--csv", table]);
  expect(readFileSync(table, "utf8").match(/,,unwanted/g)).toHaveLength(5);
});

test("--csv does not overwrite the bids, and says so before the auction", async () => {
  const { bids } = reviews();
  const { status, stdout, stderr } = await candor(["run", ...bids, "--csv", bids[0]]);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain("exists and holds other data");
});

test("candor examples copies the examples, and keeps what was changed", async () => {
  const folder = join(scratchFolder(), "mine");
  await candor(["examples", folder]);
  expect(readFileSync(join(folder, "spectrum.json"))).toEqual(readFileSync(join(root, "examples/spectrum.json")));
  expect(existsSync(join(folder, "python"))).toBe(true);
  writeFileSync(join(folder, "courses.csv"), "changed");
  expect((await candor(["examples", folder])).status).toBe(0);
  expect(readFileSync(join(folder, "courses.csv"), "utf8")).toBe("changed");
  expect((await candor(["run", "examples/none.json"])).stderr).toContain("run: candor examples");
});
