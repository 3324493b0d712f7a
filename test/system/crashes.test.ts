import { execFileSync } from "node:child_process";
import { statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { verifyRecord } from "#auctioneer";
import { Random } from "#random";
import { indices } from "#support";
import { decided } from "../../packages/auctioneer/testing/market.js";
import { recordPath, storedValues } from "../../packages/auctioneer/testing/records.js";
import { readJson, startAuctioneer, startBidder } from "../helpers/auction.js";
import { candor, candorJson, casePath, scratchFolder, startCandor } from "../helpers/candor.js";

const medium = casePath("medium");
const sizeOf = (path) => statSync(path, { throwIfNoEntry: false })?.size ?? -1;
const grownTo = (path, size) => vi.waitUntil(() => sizeOf(path) >= size, { timeout: 300_000, interval: 1 });

async function uninterrupted() {
  const record = recordPath();
  const result = decided(await candorJson(["run", medium, "--seed", "s", "--in-process", "--record", record]));
  return { result, size: sizeOf(record) };
}

test("killed at 20 seeded moments, some in mid-write, a run resumes to the same result", async () => {
  const whole = await uninterrupted();
  const random = new Random("moments");
  for (const moment of indices(20)) {
    const record = recordPath();
    const flags = ["run", medium, "--processes", "2", "--record", record];
    const run = startCandor([...flags, "--seed", "s"], { detached: true });
    await grownTo(record, moment === 0 ? 0 : random.uniform() ** 2 * whole.size);
    // The whole process group, or the launcher alone.
    if (run.child.exitCode === null) process.kill(moment % 2 ? run.child.pid : -run.child.pid, "SIGKILL");
    await run.ended;
    if (moment % 3 === 1) truncateSync(record, Math.max(0, sizeOf(record) - 1 - random.below(200)));

    const resumed = await candorJson([...flags, "--seed", "s", "--resume"]);
    expect(decided(resumed), `moment ${moment}`).toEqual(whole.result);
    // Whatever was asked again would be stored again.
    expect(storedValues(record)).toBe(whole.result.cost.queries);
    expect((await verifyRecord(record)).status).toBe("valid");
  }
});

test("bidders outlast a killed auctioneer, and get their outcomes from the resumed one", async () => {
  const whole = await uninterrupted();
  const record = recordPath();
  const env = { ...process.env, CANDOR_TOKEN: "the join code" };
  const first = await startAuctioneer(medium, ["--seed", "s", "--record", record], { env });
  const bidders = readJson(medium).bidders.map((bidder) => startBidder(first.url, bidder, ["--json"], { env }));
  await grownTo(record, whole.size / 4);
  first.child.kill("SIGKILL");
  await first.ended;

  const flags = ["--record", record, "--resume", "--port", new URL(first.url).port];
  const second = await (await startAuctioneer(medium, flags, { env })).ended;
  expect(decided(JSON.parse(second.stdout))).toEqual(whole.result);
  const outcomes = await Promise.all(bidders.map(async ({ ended }) => JSON.parse((await ended).stdout)));
  expect(outcomes).toMatchObject(whole.result.bidders.map(({ name, bundle, payment }) => ({ name, bundle, payment })));
  const [{ commitment, digest }] = outcomes;
  expect((await candor(["verify", record, "--commitment", commitment, "--digest", digest])).status).toBe(0);
});

test("bidders' nonces outlast a killed auctioneer", async () => {
  const [whole, record] = [await uninterrupted(), recordPath()];
  const first = await startAuctioneer(medium, ["--record", record]);
  const bidders = readJson(medium).bidders.map((bidder) => startBidder(first.url, bidder, ["--json"]));
  await grownTo(record, whole.size / 4);
  first.child.kill("SIGKILL");
  await first.ended;

  await (await startAuctioneer(medium, ["--record", record, "--resume", "--port", new URL(first.url).port])).ended;
  const { name, commitment, digest, nonce } = JSON.parse((await bidders[0].ended).stdout);
  const held = Object.entries({ name, commitment, digest, nonce }).flatMap(([flag, text]) => [`--${flag}`, text]);
  expect((await candor(["verify", record, ...held])).stdout).toContain("nonces of 10 bidders, yours included");
});

test("a full disk gives a clear error, and the record resumes once there is room", async () => {
  const whole = await uninterrupted();
  const disk = scratchFolder();
  execFileSync("mount", ["-t", "tmpfs", "-o", `size=${Math.round(whole.size / 2)}`, "tmpfs", disk]);
  onTestFinished(() => void execFileSync("umount", [disk]));
  const record = join(disk, "auction.candor");
  const flags = ["run", medium, "--processes", "2", "--seed", "s", "--record", record];

  const full = await candor(flags);
  expect(full).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(/the disk is full.*--resume/) });
  expect((await verifyRecord(record)).status).toBe("unfinished");

  execFileSync("mount", ["-o", `remount,size=${2 * whole.size}`, disk]);
  expect(decided(await candorJson([...flags, "--resume"]))).toEqual(whole.result);
  expect(storedValues(record)).toBe(whole.result.cost.queries);
});
