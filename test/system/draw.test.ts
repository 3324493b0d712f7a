import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { indices, sum } from "#support";
import { connectAgent } from "../../packages/auctioneer/testing/agent.js";
import { host } from "../../packages/auctioneer/testing/host.js";
import { ada } from "../../packages/auctioneer/testing/market.js";
import { recordPath } from "../../packages/auctioneer/testing/records.js";
import { fileWith, startAuctioneer } from "../helpers/auction.js";
import { candorPath, root, startProcess } from "../helpers/candor.js";
import { PYTHON, pythonBidder } from "../helpers/python.js";

/** Bids at each address that it reads. */
const HONEST = `
import { createInterface } from "node:readline";
import { joinAuction } from "./dist/index.js";
for await (const url of createInterface(process.stdin)) joinAuction({ url, name: "honest", value: (b) => b.length });
`;

test("with the auctioneer's secret fixed, one honest bidder in another process makes the branch uniform", async () => {
  const opened = recordPath();
  await (await host({ seed: undefined, record: opened, expect: 2 })).close();
  const { child } = startProcess(process.execPath, ["--input-type=module", "-e", HONEST], { stdio: "pipe" });

  async function branchWith(seat) {
    const record = recordPath();
    copyFileSync(opened, record);
    const auction = await host({ seed: undefined, record, resume: true, expect: 2 });
    await connectAgent(auction.url, { name: "friend" }, ada);
    await seat(auction.url);
    const { branch } = await auction.result;
    await auction.ended;
    return branch.bidder ?? "lottery";
  }

  const fixed = new Set();
  for (const _ of indices(12)) fixed.add(await branchWith((url) => connectAgent(url, { name: "honest" }, ada)));
  expect(fixed.size).toBe(1);

  const [count, chances, seen] = [400, { lottery: 1 / 2, friend: 1 / 4, honest: 1 / 4 }, []];
  while (seen.length < count) seen.push(await branchWith((url) => child.stdin.write(`${url}\n`)));
  const terms = Object.entries(chances).map(([branch, chance]) => {
    return (seen.filter((one) => one === branch).length - count * chance) ** 2 / (count * chance);
  });
  // The nonces cannot be seeded. With two degrees of freedom, a fair draw fails this once in a million runs.
  expect(sum(terms)).toBeLessThan(2 * Math.log(1e6));
});

test("each client prints a command that its own record passes and another fails", async () => {
  const spectrum = join(root, "examples/spectrum.json");
  async function auction() {
    const record = recordPath();
    const { url, ended } = await startAuctioneer(spectrum, ["--expect", "2", "--record", record]);
    const valuation = fileWith({ kind: "additive", weights: {} });
    const bidders = [
      startProcess(process.execPath, [candorPath, "bidder", url, "--name", "Zoë's firm", "--valuation", valuation]),
      startProcess(PYTHON, [pythonBidder, url, "--name=-ada $HOME"]),
    ];
    await ended;
    return { record, printed: await Promise.all(bidders.map(async (bidder) => (await bidder.ended).stdout)) };
  }
  const [own, other] = [await auction(), await auction()];
  for (const printed of own.printed) {
    expect(printed).toContain("digest matches");
    const [, flags] = /^ {2}candor verify RECORD (.* --nonce \w{64})$/m.exec(printed);
    const check = ({ record }) =>
      startProcess("sh", ["-c", `"${process.execPath}" "${candorPath}" verify "${record}" ${flags}`]).ended;
    expect(await check(own)).toMatchObject({ status: 0, stdout: expect.stringContaining("2 bidders, yours included") });
    expect(await check(other)).toMatchObject({ status: 1 });
  }
});
