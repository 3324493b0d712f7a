import { expect, test } from "vitest";
import { verifyRecord } from "../index.js";
import { connectAgent } from "../testing/agent.js";
import { host, resultAmong } from "../testing/host.js";
import { decided } from "../testing/market.js";
import { entriesOf, forge, recordPath } from "../testing/records.js";

// It buys both items, although the second makes the first useless.
const market = { items: ["hut", "house"], settings: { mechanism: "greedy-first-price" } };
const ada = { name: "ada", value: (bundle) => (bundle.includes("house") ? 6 : 5 * bundle.length) };
const isDecided = (record) => entriesOf(record).some(({ type }) => type === "decided");

async function playedOut(onLateAsk) {
  const record = recordPath();
  const auction = await host({ ...market, expect: 1, record, answerSeconds: 2 });
  const onAsk = (ask, agent) => (isDecided(record) ? onLateAsk(ask, agent) : agent.answer(ask));
  const agent = await connectAgent(auction.url, { name: "ada" }, { ...ada, onAsk });
  const result = await auction.result;
  expect(result).toMatchObject({ dropped: [], bidders: [{ value: 6, payment: 6 }] });
  expect((await verifyRecord(record)).status).toBe("valid");
  return { agent, result, record };
}

test("the questions about surplus come once the decision is stored, and the outcome leaves the surplus out", async () => {
  let lateAsks = 0;
  const { agent, result } = await playedOut((ask, agent) => ++lateAsks && agent.answer(ask));
  expect(lateAsks).toBeGreaterThan(0);
  expect(await agent.hears("outcome")).toMatchObject({ bundle: ["house"], payment: 6 });
  expect(result.unsold).toEqual([{ item: "hut", units: 1, reason: "surplus" }]);
});

test("a winner that falls silent then keeps its bundle and its bill, and is told of them", async () => {
  const { agent } = await playedOut(() => {});
  expect(await agent.hears("outcome", "error")).toMatchObject({ bundle: ["hut", "house"], payment: 6 });
});

test.each([
  ["leaves", (_, agent) => agent.send({ type: "leave" })],
  ["sends nonsense", (_, agent) => agent.socket.send("nonsense")],
])("a winner that %s then cannot undo its purchase", async (_, onLateAsk) => {
  expect((await playedOut(onLateAsk)).result.bidders[0].bundle).toEqual(["hut", "house"]);
});

test("a stored decision stands after a crash, whatever the winner says then", async () => {
  const { record, result } = await playedOut((ask, agent) => agent.answer(ask));
  const cut = () => forge(record, (entries) => entries.splice(entries.findIndex(({ type }) => type === "decided") + 1));
  cut();
  expect(await resultAmong([ada], { ...market, record, resume: true })).toEqual(decided(result));
  cut();
  const mute = { name: "ada", value: () => Promise.reject(new Error("gone")) };
  const [winner] = (await resultAmong([mute], { ...market, record, resume: true })).bidders;
  expect(winner).toMatchObject({ bundle: ["hut", "house"], payment: 6 });
});
