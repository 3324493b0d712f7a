import { copyFileSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { bid } from "#bidder/core";
import { encode, termsBytes } from "#protocol";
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
const receiptOf = (name, { commitment, terms, digest, nonce }) => ({ name, commitment, terms, digest, nonce });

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
  const reversed = readRecord(record);
  expect(await reasonFor({ terms: sha256(termsBytes(reversed.items.toReversed(), reversed.settings)) })).toMatch(
    /you were told/,
  );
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
  expect(await join(auction, ada)).toMatchObject({ nonce: undefined, digestConfirmed: true });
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
  expect((await verifyRecord(record, { name: "bob", terms: (await outcome).terms })).reason).toMatch(
    /you were dropped/,
  );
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

test("a bidder that is restarted before it reveals is dropped at once, with the reason", async () => {
  const auction = await unseeded({ expect: 1, answerSeconds: 600, reconnectSeconds: 600 });
  await (await connectAgent(auction.url, { name: "ada", secret: "a secret", pledge })).hears("start");
  await expect(join(auction, ada, { secret: "a secret" })).rejects.toThrow(/came back with another nonce/);
});

describe("against a scripted auctioneer", () => {
  const [first, second] = ["1", "2"].map((digit) => digit.repeat(64));
  const start = (commitment) => ({
    type: "start",
    auction: commitment,
    items: [],
    settings: { mechanism: "m" },
    commitment,
    pledge,
  });
  const outcome = (auction, digest) => ({
    type: "outcome",
    auction,
    bundle: [],
    value: 0,
    payment: 0,
    commitment: second,
    nonce,
    digest,
  });
  const ask = { type: "ask", id: 1, queries: [{ scope: [], count: 1, masks: new Uint8Array(0), toggles: [] }] };

  async function hear(...messages) {
    const heard = { reveals: 0, outcomes: [], receipts: [] };
    await bid({
      url: "ws://localhost",
      name: "Ada's",
      nonce: { value: nonce },
      keepsReceipts: true,
      valuation: () => ada,
      onOutcome: (outcome, receipt) => heard.outcomes.push(outcome) && heard.receipts.push(receipt),
      connect(_, events) {
        queueMicrotask(() => {
          events.opened();
          for (const message of [{ type: "welcome", version: 1, items: [] }, ...messages, { type: "end" }])
            events.received(Buffer.from(encode(message)));
        });
        const send = (frame) => {
          heard.reveals += Buffer.from(frame).includes("reveal");
        };
        return { send, close() {}, abandon() {} };
      },
    });
    return heard;
  }

  test("a nonce serves one commitment, so one that starts afresh is seen to take nothing", async () => {
    const { reveals, outcomes, receipts } = await hear(start(first), outcome(first), start(second), outcome(second));
    expect(reveals).toBe(1);
    expect(outcomes).toMatchObject([
      { commitment: first, nonce },
      { commitment: second, nonce: undefined },
    ]);
    expect(receipts[0].command).toContain(`--name 'Ada'\\''s' --commitment ${first} `);
    expect(receipts[1].findings.at(-1)).toMatch(/took nothing/);
  });

  test("a bidder holds its own digest, unless the auctioneer's only lacks its last answers", async () => {
    const {
      outcomes: [altered],
    } = await hear(start(first), ask, outcome(first, second));
    expect(altered.digestConfirmed).toBe(false);
    expect(altered.digest).not.toBe(second);
    const confirms = async (asks, digest) =>
      (await hear(start(first), ...Array(asks).fill(ask), outcome(first, digest))).outcomes[0].digestConfirmed;
    expect(await confirms(5, altered.digest)).toBe(true);
    expect([await confirms(6, altered.digest), await confirms(1, sha256(""))]).toEqual([false, false]);
  });

  test("a commitment that is no hash gets into no command", async () => {
    expect((await hear(start("--version"), outcome("--version"))).receipts).toEqual([undefined]);
  });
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
