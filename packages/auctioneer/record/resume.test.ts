import { appendFileSync, existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { indices } from "#support";
import { hostAuction, readRecord, runAuction, verifyRecord } from "../index.js";
import { connectAgent, greet } from "../testing/agent.js";
import { host, join, resultAmong } from "../testing/host.js";
import { ada, bob, cyd, decided, items } from "../testing/market.js";
import { forge, recorded, recordPath, storedValues } from "../testing/records.js";

function counting(bidders) {
  const count = { asked: 0 };
  count.bidders = bidders.map(({ name, value }) => ({ name, value: (bundle) => ++count.asked && value(bundle) }));
  return count;
}

test("only its owner can read a record, and no file is overwritten", async () => {
  const { record, bytes } = await recorded();
  expect(statSync(record).mode & 0o777).toBe(0o600);
  await expect(resultAmong([ada], { record })).rejects.toThrow("exists already");
  expect(readFileSync(record)).toEqual(bytes);

  writeFileSync(record, "my thesis");
  await expect(resultAmong([ada], { record, resume: true })).rejects.toThrow("not the record of an auction");
  expect(readFileSync(record, "utf8")).toBe("my thesis");
});

test("a record that is cut anywhere resumes to the same result, and asks only what it lacks", async () => {
  const { record, result, bytes } = await recorded();
  for (const length of [0, 5, 16, 20, ...indices(25).map((step) => Math.round((bytes.length * (step + 1)) / 25))]) {
    writeFileSync(record, bytes.subarray(0, length));
    const stored = storedValues(record);
    const count = counting([ada, bob]);
    expect(await resultAmong(count.bidders, { record, resume: true })).toEqual(result);
    expect(count.asked).toBe(result.cost.queries - stored);
    expect((await verifyRecord(record)).status).toBe("valid");
  }
});

test.each([
  ["zeros", Buffer.alloc(300)],
  ["noise", Buffer.from("some bytes that a power cut left behind, which are no entry at all")],
])("%s after the last whole entry are cut off", async (_, tail) => {
  const { record, result } = await recorded();
  forge(record, (entries) => entries.splice(3));
  appendFileSync(record, tail);
  expect(await resultAmong([ada, bob], { record, resume: true, seed: undefined })).toEqual(result);
});

test("damage in the middle is not taken for a torn write", async () => {
  const { record, bytes } = await recorded();
  bytes[500] ^= 1;
  writeFileSync(record, bytes);
  await expect(resultAmong([ada, bob], { record, resume: true })).rejects.toThrow("damaged");
  expect(readFileSync(record)).toEqual(bytes);
});

test.each([
  [{ seed: "another" }, "another seed"],
  [{ settings: { range: "paper" } }, "--range tight, not paper"],
  [{ settings: { wrapperScale: 9 } }, "no --wrapper-scale"],
  [{ items: items.slice(1) }, "other items"],
  [{ bidders: [ada, cyd] }, "other bidders"],
])("resuming with %o is refused", async (options, message) => {
  const { record, bytes } = await recorded();
  await expect(resultAmong([ada, bob], { record, resume: true, ...options })).rejects.toThrow(message);
  expect(readFileSync(record)).toEqual(bytes);
});

test("a later engine's unfinished record is not resumed", async () => {
  const { record } = await recorded();
  forge(record, (entries) => entries.pop() && entries[0].engine++);
  await expect(resultAmong([ada, bob], { record, resume: true })).rejects.toThrow("which is later than this one");
});

test("two auctions cannot write one record", async () => {
  const record = recordPath();
  await host({ expect: 1, record });
  await expect(resultAmong([ada], { record, resume: true })).rejects.toThrow("being written by another process");
});

test("a writer that the lock does not reach stops the auction", async () => {
  const record = recordPath();
  const meddler = { name: "ada", value: () => appendFileSync(record, "x") ?? 0 };
  await expect(runAuction({ items, bidders: [meddler], record })).rejects.toThrow("Another process has changed");
});

test("an auction that cannot open leaves no record in the way", async () => {
  const record = recordPath();
  await expect(hostAuction({ items, record, host: "0.0.0.0" })).rejects.toThrow("need a token");
  expect(existsSync(record)).toBe(false);
});

test("the outcome is on disk before anybody hears of it", async () => {
  const record = recordPath();
  let stored = null;
  const onEvent = ({ type }) => {
    if (type === "finished") stored = readRecord(record).result;
  };
  const auction = await host({ expect: 1, record, onEvent });
  const outcome = await join(auction, ada);
  expect(stored.bidders[0].payment).toBe(outcome.payment);
});

test("a resumed auctioneer keeps its drops, its bidders' names, and part of a row", async () => {
  const [record, joinCode, secret] = [recordPath(), "a join code", "the secret of ada"];
  const market = { items: indices(20).map(String), record, joinCode };
  const single = { name: "ada", value: (bundle) => (bundle.includes("3") ? 5 : 0) };
  const first = await host({ ...market, expect: 2 });
  const broken = await connectAgent(first.url, { name: "cyd", token: joinCode });
  broken.socket.send("nonsense");
  await broken.closed;
  // The first ask holds 16 of the first row's 21 values.
  const onAsk = (ask, agent) => (ask.id === 1 ? agent.answer(ask) : first.close());
  await connectAgent(first.url, { name: "ada", token: joinCode, secret }, { ...single, onAsk });
  await first.ended;
  expect(storedValues(record)).toBe(16);
  expect(readFileSync(record, "latin1")).not.toMatch(/a join code|the secret of ada/);

  const second = await host({ ...market, seed: undefined, resume: true });
  expect(await greet(second.url, { name: "ada", token: joinCode, secret: "a guess" })).toBe("name-taken");
  expect(await greet(second.url, { name: "eve", token: joinCode })).toBe("lobby-closed");
  const agent = await connectAgent(second.url, { name: "ada", token: joinCode, secret }, single);
  expect((await agent.hears("ask")).queries[0].toggles).toEqual([15, 16, 17, 18, 19]);
  const dropped = [expect.objectContaining({ name: "cyd", code: "malformed-frame" })];
  expect(decided(await second.result)).toEqual({ ...(await resultAmong([single], { items: market.items })), dropped });
  expect((await verifyRecord(record)).status).toBe("valid");
});
