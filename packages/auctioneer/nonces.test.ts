import { copyFileSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { bid } from "#bidder/core";
import { encode } from "#protocol";
import { commitTo, drawSeedOf } from "./conduct/commitment.js";
import { sha256 } from "./conduct/hashes.js";
import { readRecord, runAuction, verifyRecord } from "./index.js";
import { connectAgent } from "./testing/agent.js";
import { host, join, relay, resultAmong } from "./testing/host.js";
import { ada, bob, cyd, decided, items } from "./testing/market.js";
import { forge, recordPath } from "./testing/records.js";

const nonce = sha256("a nonce for tests");
const pledge = sha256(nonce);
const unseeded = (options) => host({ seed: undefined, record: recordPath(), ...options });
const receiptOf = (name, { commitment, digest, nonce }) => ({ name, commitment, digest, nonce });

/** Ada and Bob add nonces, and Cyd knows nothing of them. */
async function held() {
  const record = recordPath();
  const auction = await unseeded({ expect: 3, record });
  const old = await connectAgent(auction.url, { name: "cyd" }, cyd);
  const outcomes = await Promise.all([join(auction, ada), join(auction, bob)]);
  const result = await auction.result;
  await auction.ended;
  return { record, result, old, receipts: [receiptOf("ada", outcomes[0]), receiptOf("bob", outcomes[1])] };
}

test("the draw's seed hashes the auctioneer's with every nonce, and each bidder can check its own", async () => {
  const { record, result, old, receipts } = await held();
  const { seed, drawSeed } = readRecord(record);
  expect(drawSeed).toBe(sha256(JSON.stringify([seed, receipts[0].nonce, receipts[1].nonce, null])));
  expect(decided(result)).toEqual(await resultAmong([ada, bob, cyd], { seed: drawSeed }));
  expect(old.last("start").pledge).toBeUndefined();
  for (const receipt of [...receipts, receiptOf("cyd", old.last("outcome"))]) {
    expect(await verifyRecord(record, receipt)).toMatchObject({ status: "valid" });
  }

  const [own, other] = receipts;
  const reasonFor = async (change) => (await verifyRecord(record, { ...own, ...change })).reason;
  expect(await reasonFor({ nonce: other.nonce })).toMatch(/did not use the nonce/);
  expect(await reasonFor({ digest: other.digest })).toMatch(/"ada" do not have the digest/);
  expect(await reasonFor({ name: "eve" })).toMatch(/no bidder called "eve"/);
});

describe("a record is invalid", () => {
  const revealOf = (entries) => entries.find(({ type, bidder }) => type === "revealed" && bidder === 0);
  const withoutReveal = (entries) => entries.splice(entries.indexOf(revealOf(entries)), 1);
  test.each([
    ["with another nonce", (entries) => Object.assign(revealOf(entries), { nonce }), /not one that Candor writes/],
    ["without a nonce", withoutReveal, /leaves out the nonce that "ada" pledged/],
    [
      "with another pledge",
      (entries) => Object.assign(revealOf(entries), { nonce }) && Object.assign(entries[1].seats[0], { pledge }),
      /not those that it commits to/,
    ],
    ["if it claims engine 1", (entries) => Object.assign(entries[0], { engine: 1 }), /claims engine 1/],
  ])("%s", async (_, change, reason) => {
    const { record, receipts } = await held();
    forge(record, change);
    expect(await verifyRecord(record, receipts[0])).toMatchObject({
      status: "invalid",
      reason: expect.stringMatching(reason),
    });
  });
});

test("a given seed takes no nonce, and the bidder can tell", async () => {
  const auction = await host({ expect: 1 });
  expect(await join(auction, ada)).not.toHaveProperty("nonce");
  expect(decided(await auction.result)).toEqual(await resultAmong([ada]));
});

test.each([
  ["answer-timeout", { pledge }, undefined],
  ["wrong-nonce", { pledge }, pledge],
  ["unexpected-message", {}, nonce],
])("a bidder that does not reveal what it pledged is dropped: %s", async (code, hello, revealed) => {
  const record = recordPath();
  const auction = await unseeded({ expect: 2, record, answerSeconds: revealed ? 30 : 2 });
  const agent = await connectAgent(auction.url, { name: "bob", ...hello }, { onAsk() {} });
  const outcome = join(auction, ada);
  await agent.hears("start");
  if (revealed) agent.send({ type: "reveal", nonce: revealed });
  expect((await auction.result).dropped).toMatchObject([{ name: "bob", code }]);
  expect(await verifyRecord(record, receiptOf("ada", await outcome))).toMatchObject({ status: "valid" });
});

test.each(["start", "reveal", "answer"])("a nonce outlasts a line that is cut with the %s on it", async (type) => {
  let [last, isCut] = ["", false];
  const line = await relay((chunk, isFromBidder) => {
    if (!isFromBidder) last = ["ask", "start"].find((word) => chunk.includes(word)) ?? last;
    const isDue = last === (type === "answer" ? "ask" : "start") && isFromBidder === (type !== "start");
    if (isCut || !isDue) return true;
    isCut = true;
    return false;
  });
  const record = recordPath();
  const auction = await unseeded({ expect: 1, record });
  line.target = auction.url;
  const outcome = await join(line, ada);
  expect([line.connections, outcome.nonce?.length]).toEqual([2, 64]);
  expect(await verifyRecord(record, receiptOf("ada", outcome))).toMatchObject({ status: "valid" });
});

test("an auction that stops before a reveal takes it when it resumes, and only over the network", async () => {
  const [first, record] = [recordPath(), recordPath()];
  const stopped = await unseeded({ expect: 1, record: first });
  await (await connectAgent(stopped.url, { name: "ada", pledge })).hears("start");
  copyFileSync(first, record);
  await expect(runAuction({ items, bidders: [ada], record, resume: true })).rejects.toThrow(/yet to reveal/);

  const auction = await unseeded({ record, resume: true });
  const agent = await connectAgent(auction.url, { name: "ada" }, ada);
  expect(await agent.hears("start")).toMatchObject({ pledge });
  agent.send({ type: "reveal", nonce });
  expect(await verifyRecord(record, { ...receiptOf("ada", await agent.hears("outcome")), nonce })).toMatchObject({
    status: "valid",
  });
});

test("a bidder's nonce serves one commitment, so an auctioneer that starts afresh is seen to take nothing", async () => {
  const [sent, receipts] = [[], []];
  const tell = (events, ...messages) => {
    for (const message of messages) events.received(encode(message));
  };
  const start = (commitment, pledge) => ({
    type: "start",
    auction: commitment,
    items: [],
    settings: { mechanism: "m" },
    commitment,
    pledge,
  });
  const outcome = (auction) => ({
    type: "outcome",
    auction,
    bundle: [],
    value: 0,
    payment: 0,
    commitment: "$(late)",
    nonce,
  });
  await bid({
    url: "ws://localhost",
    name: "Ada's",
    nonce: { value: nonce },
    keepsReceipts: true,
    valuation: () => ada,
    onOutcome: (_, receipt) => receipts.push(receipt),
    connect(_, events) {
      queueMicrotask(() => {
        events.opened();
        tell(events, start("c1", pledge), outcome("c1"), start("c2", pledge), outcome("c2"), { type: "end" });
      });
      return { send: (frame) => sent.push(Buffer.from(frame).includes("reveal")), close() {}, abandon() {} };
    },
  });
  expect(sent).toEqual([false, true]);
  expect(receipts.map(({ command }) => command)).toEqual([
    `candor verify RECORD --name 'Ada'\\''s' --commitment c1 --nonce ${nonce}`,
    "candor verify RECORD --name 'Ada'\\''s' --commitment c2",
  ]);
  expect(receipts[1].findings.at(-1)).toMatch(/took nothing from you/);
});

test("the specification's worked draw", () => {
  const { draw } = JSON.parse(readFileSync(new URL("../../protocol/vectors.json", import.meta.url), "utf8"));
  expect(draw.nonces.map((one) => one && sha256(one))).toEqual(draw.seats.map(({ pledge }) => pledge ?? null));
  expect(commitTo(draw, draw.seats)).toEqual({ salt: draw.salt, hash: draw.commitment });
  expect(
    drawSeedOf(
      draw.seed,
      draw.nonces.map((one) => one ?? undefined),
    ),
  ).toBe(draw.drawSeed);
});
