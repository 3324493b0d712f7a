import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fileWith, startAuctioneer } from "../helpers/auction.js";
import { candorJson, casePath, root, startProcess } from "../helpers/candor.js";
import { PYTHON } from "../helpers/python.js";

const RELEASES = join(root, "test/fixtures/released");

test.each(readdirSync(RELEASES))(
  "the Python bidder written against release %s wins, and confirms its digest",
  async (release) => {
    const scenario = fileWith({ version: 1, items: ["hut", "house"], bidders: [] });
    const { url } = await startAuctioneer(scenario, ["--expect", "1", "--mechanism", "greedy-first-price"]);
    const args = [join(RELEASES, release, "spec_bidder.py"), url, "ada", "[5, 6]", "1"];
    const { status, stdout, stderr } = await startProcess(PYTHON, args).ended;
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ bundle: ["house"], payment: 6, digestMatches: true });
  },
);

test("the Python strategy written against release 810bc71 plays", async () => {
  const entrant = ["--entrant", join(RELEASES, "810bc71/strategy.py"), "--strategy", "truthful", "--repeats", "2"];
  const env = { ...process.env, CANDOR_PYTHON: PYTHON };
  const { standings, forfeits } = await candorJson(["tournament", casePath("tiny"), ...entrant], { env });
  expect([standings.map(({ gain }) => gain), forfeits]).toEqual([[0, 0], []]);
});
