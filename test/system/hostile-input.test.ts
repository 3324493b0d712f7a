import { once } from "node:events";
import { connect } from "node:net";
import { join } from "node:path";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { indices, sum } from "#support";
import { connectAgent } from "../../packages/auctioneer/testing/agent.js";
import { decided } from "../../packages/auctioneer/testing/market.js";
import { fileWith, readJson, startAuctioneer, startBidder } from "../helpers/auction.js";
import { candorJson, casePath, root, scratchFolder, startProcess } from "../helpers/candor.js";
import { mutatedFrame } from "../helpers/mutated-frames.js";

const capped = { env: { ...process.env, NODE_OPTIONS: "--max-old-space-size=128" } };
const tiny = readJson(casePath("tiny"));

/** `npm run test:frames` is the long run. */
const FRAMES = Number(process.env.CANDOR_FRAMES ?? 100_000);

test(`${FRAMES} mutated frames crash nothing under a memory cap`, async () => {
  const outfile = join(scratchFolder(), "feed.mjs");
  const entryPoints = [join(root, "test/helpers/feed-mutated-frames.ts")];
  buildSync({ entryPoints, outfile, bundle: true, format: "esm", platform: "node", conditions: ["candor-source"] });
  const { status, stdout, stderr } = await startProcess(process.execPath, [outfile, String(FRAMES)], capped).ended;
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });

  const { fates, peakKilobytes } = JSON.parse(stdout);
  if (process.env.CANDOR_FRAMES) console.log(stdout);
  expect(sum(Object.values(fates))).toBe(FRAMES);
  expect(fates).not.toHaveProperty("let in");
  const reached = ["accepted", "bad-value", "malformed-frame", "nested-frame", "unasked-answer", "left"];
  expect(Object.keys(fates)).toEqual(expect.arrayContaining(reached));
  expect(peakKilobytes).toBeLessThan(512 * 1024);
});

/** The honest bidders join last, and must get the result of an auction between them alone. */
async function expectUnspoilt(auctioneer, options) {
  for (const bidder of tiny.bidders) startBidder(auctioneer.url, bidder, [], options);
  const { status, stdout } = await auctioneer.ended;
  expect(status).toBe(0);
  const alone = await candorJson(["run", casePath("tiny"), "--seed", "s", "--in-process"]);
  const result = decided(JSON.parse(stdout));
  expect({ ...result, dropped: [] }).toEqual(decided(alone));
  return result;
}

test("a capped auctioneer outlasts mutated frames on real sockets, before and after the hello", async () => {
  const token = "the join code";
  const options = { env: { ...capped.env, CANDOR_TOKEN: token } };
  const flags = ["--expect", "302", "--seed", "s"];
  const auctioneer = await startAuctioneer(fileWith({ items: tiny.items }), flags, options);
  for (const [index, frame] of fc.sample(mutatedFrame, 2300).entries()) {
    const agent = await connectAgent(auctioneer.url, index < 300 ? { name: `agent ${index}`, token } : undefined);
    agent.socket.send(frame);
    // A frame that still says `leave` frees its seat, which another agent then fills.
    if ((await agent.hears("error")).code !== "left") continue;
    (await connectAgent(auctioneer.url, { name: `agent ${index}`, token })).socket.send("text");
  }
  expect((await expectUnspoilt(auctioneer, options)).dropped).toHaveLength(300);
});

test("thousands of idle connections lock nobody out", async () => {
  const auctioneer = await startAuctioneer(casePath("tiny"), ["--seed", "s"], capped);
  const idle = [];
  onTestFinished(() => idle.map((socket) => socket.destroy()));
  for (const _ of indices(4200)) {
    idle.push(connect(Number(new URL(auctioneer.url).port), "127.0.0.1").on("error", () => {}));
    await once(idle.at(-1), "connect");
  }
  expect((await expectUnspoilt(auctioneer)).dropped).toEqual([]);
});

test("500 bidders connect to one auction, and get the result of one process", async () => {
  const items = indices(12).map((item) => ({ name: `seat ${item}`, supply: 20 }));
  const weights = (bidder) =>
    [0, 1, 5].map((step) => [items[(bidder + step) % 12].name, 1 + ((37 * bidder + step) % 50)]);
  const valuation = (bidder) => ({ kind: "uniform", capacity: 2, weights: Object.fromEntries(weights(bidder)) });
  const bidders = indices(500).map((bidder) => ({ name: `b${bidder}`, valuation: valuation(bidder) }));
  const flags = ["run", fileWith({ items, bidders }), "--seed", "s"];
  const [across, within] = await Promise.all([candorJson(flags), candorJson([...flags, "--in-process"])]);
  expect(across.bidders).toHaveLength(500);
  expect(decided(across)).toEqual(decided(within));
});
