import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { answerLength } from "#bundles";
import { encode } from "#protocol";
import { sum } from "#support";
import { verifyRecord } from "./index.js";
import { connectAgent, greet } from "./testing/agent.js";
import { host, join, resultAmong } from "./testing/host.js";
import { ada, bob, cyd, decided } from "./testing/market.js";
import { recordPath } from "./testing/records.js";

const secret = "the secret of cyd";
const answering = (change) => (ask, agent) =>
  agent.send({ type: "answer", id: ask.id, values: change(agent.valuesFor(ask)) });
const sending = (frame) => (_, agent) => agent.socket.send(frame);
const repeating = (times, act) => (ask, agent) => {
  for (let time = 0; time < times; time++) act(ask, agent);
};

const MISBEHAVIOURS = [
  ["sends bytes that are no MessagePack", "malformed-frame", sending(Buffer.from([0xc1, 0xff]))],
  ["sends text", "malformed-frame", sending('{"type":"answer"}')],
  ["sends an unmasked frame", "malformed-frame", (_, agent) => agent.socket.send(encode({}), { mask: false })],
  ["declares huge arrays", "malformed-frame", sending(Buffer.from("ddffffffff".repeat(1000), "hex"))],
  ["answers with text", "malformed-frame", answering((values) => values.map(String))],
  ["sends an oversized frame", "oversized-frame", sending(Buffer.alloc(2 ** 20 + 1))],
  ["sends a deeply nested frame", "nested-frame", sending(Buffer.alloc(100_000, 0x91))],
  ["says hello again", "unexpected-message", (_, agent) => agent.send({ type: "hello", version: 1, name: "cyd" })],
  ["answers what was not asked", "unasked-answer", (ask, agent) => agent.answer({ ...ask, id: ask.id + 7 })],
  ["floods with answers", "unasked-answer", repeating(5000, (ask, agent) => agent.answer(ask))],
  ["floods with pings", "flood", repeating(5000, (_, agent) => agent.socket.ping())],
  ["floods with fragments", "flood", repeating(5000, (_, { socket }) => socket.send(Buffer.of(1), { fin: false }))],
  ["gives too few values", "wrong-count", answering((values) => values.slice(1))],
  ["gives too many values", "wrong-count", answering((values) => [...values, 0])],
  ["gives half a value", "wrong-count", answering(() => Buffer.alloc(4))],
  ["answers NaN", "bad-value", answering((values) => values.with(0, Number.NaN))],
  ["answers infinity", "bad-value", answering((values) => values.with(0, Number.POSITIVE_INFINITY))],
  ["answers a negative value", "bad-value", answering((values) => values.with(-1, -1))],
  ["falls silent", "answer-timeout", () => {}],
  ["stays away", "disconnected", (_, agent) => agent.socket.terminate()],
  ["leaves", "left", (_, agent) => agent.send({ type: "leave" })],
];

describe.concurrent("a bidder is dropped, and the rest get the result of an auction without it, if it", () => {
  test.for(MISBEHAVIOURS)("%s", async ([, code, misbehave], context) => {
    // Only the limit under test is short, so that a loaded machine cannot trip another.
    const limits = { "answer-timeout": { answerSeconds: 2 }, disconnected: { reconnectSeconds: 0.5 } };
    const auction = await host({ expect: 3, ...limits[code] }, context);
    // It answers its first ask well, so that the auction is under way.
    const onAsk = (ask, agent) => (ask.id === 1 ? agent.answer(ask) : misbehave(ask, agent));
    await connectAgent(auction.url, { name: "cyd", secret }, { value: cyd.value, onAsk });
    const outcomes = await Promise.all([join(auction, ada), join(auction, bob)]);

    const result = decided(await auction.result);
    const dropped = [{ name: "cyd", code, reason: expect.any(String) }];
    expect(result).toEqual({ ...(await resultAmong([ada, bob])), dropped, cost: result.cost });
    expect(outcomes).toMatchObject(result.bidders.map(({ bundle, payment }) => ({ bundle, payment })));
  });
});

test("a dropped bidder is told why, then and when it comes back", async () => {
  const auction = await host({ expect: 2 });
  const agent = await connectAgent(auction.url, { name: "cyd", secret }, { onAsk: answering(() => []) });
  await connectAgent(auction.url, { name: "ada" }, { onAsk: () => {} });
  expect(await agent.hears("error")).toMatchObject({ code: "wrong-count" });
  expect(await agent.closed).toBe(1008);
  expect(await greet(auction.url, { name: "cyd", secret })).toBe("wrong-count");
});

test("after a drop, the rest are not asked again, and the cost counts every answer in a record that verifies", async () => {
  const record = recordPath();
  const auction = await host({ expect: 3, record });
  const onAsk = (ask, agent) => (ask.id === 1 ? agent.answer(ask) : agent.send({ type: "leave" }));
  let asked = 0;
  const counting = (bidder) => ({ ...bidder, value: (bundle) => ++asked && bidder.value(bundle) });
  await connectAgent(auction.url, { name: "cyd" }, { value: counting(cyd).value, onAsk });
  await Promise.all([ada, bob].map((bidder) => join(auction, counting(bidder))));
  const { cost } = await auction.result;
  expect(cost.queries).toBe(asked);
  expect(cost.queries).toBeGreaterThan((await resultAmong([ada, bob])).cost.queries);
  expect((await verifyRecord(record)).status).toBe("valid");
});

test("a bidder that misbehaves in the lobby keeps its seat, and is named in the result", async () => {
  const auction = await host({ expect: 2 });
  const agent = await connectAgent(auction.url, { name: "cyd" });
  agent.send({ type: "answer", id: 1, values: [1] });
  await Promise.all([agent.closed, join(auction, ada)]);
  expect(await auction.result).toMatchObject({ bidders: [{ name: "ada" }], dropped: [{ code: "unasked-answer" }] });
});

test("when all are dropped, the result is empty", async () => {
  const auction = await host({ expect: 1 });
  const onAsk = (_, agent) => agent.send({ type: "leave", reason: `\x1b[2J${"x".repeat(5000)}` });
  await connectAgent(auction.url, { name: "cyd" }, { onAsk });
  const { bidders, dropped, welfare } = await auction.result;
  expect({ bidders, welfare }).toEqual({ bidders: [], welfare: 0 });
  expect(dropped[0].reason).toMatch(/^it left, saying: \\u001b\[2Jx{196}$/);
});

describe.concurrent("time", () => {
  test("reconnecting does not put the answer deadline back", async (context) => {
    const auction = await host({ expect: 1, answerSeconds: 0.5 }, context);
    const dither = () => connectAgent(auction.url, { name: "cyd", secret }, { onAsk });
    const onAsk = () =>
      setTimeout(200)
        .then(dither)
        .catch(() => {});
    await dither();
    expect((await auction.result).dropped).toMatchObject([{ code: "answer-timeout" }]);
  });

  test("an honest bidder that takes 50 ms a value gets small batches, and is not dropped", async (context) => {
    const auction = await host({ expect: 2, answerSeconds: 4 }, context);
    const sizes = [];
    const onAsk = async (ask, agent) => {
      sizes.push(sum(ask.queries.map(answerLength)));
      await setTimeout(50 * sizes.at(-1));
      agent.answer(ask);
    };
    await connectAgent(auction.url, { name: "bob" }, { value: bob.value, onAsk });
    await join(auction, ada);
    expect(decided(await auction.result)).toEqual(await resultAmong([ada, bob]));
    expect(Math.max(...sizes)).toBeLessThanOrEqual(16);
  });
});

test("time in which the auctioneer itself is busy is held against nobody", async () => {
  const auction = await host({ expect: 1, answerSeconds: 1 });
  const onAsk = (ask, agent) => {
    agent.answer(ask);
    // The agent shares the auctioneer's thread, which now stands still with the answer unread.
    if (ask.id === 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);
  };
  await connectAgent(auction.url, { name: "ada" }, { value: ada.value, onAsk });
  expect((await auction.result).dropped).toEqual([]);
});
