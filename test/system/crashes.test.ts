import { statSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { decided } from "../../packages/auctioneer/testing/market.js";
import { recordPath } from "../../packages/auctioneer/testing/records.js";
import { readJson, startAuctioneer, startBidder } from "../helpers/auction.js";
import { candor, candorJson, casePath } from "../helpers/candor.js";

const medium = casePath("medium");
const sizeOf = (path) => statSync(path, { throwIfNoEntry: false })?.size ?? -1;
const grownTo = (path, size) => vi.waitUntil(() => sizeOf(path) >= size, { timeout: 300_000, interval: 1 });

async function uninterrupted() {
  const record = recordPath();
  const result = decided(await candorJson(["run", medium, "--seed", "s", "--in-process", "--record", record]));
  return { result, size: sizeOf(record) };
}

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
