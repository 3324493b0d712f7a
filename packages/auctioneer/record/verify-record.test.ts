import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../../test/helpers/candor.js";
import { readRecord, verifyRecord } from "../index.js";
import { greet } from "../testing/agent.js";
import { host } from "../testing/host.js";
import { decided } from "../testing/market.js";
import { forge, recorded, recordPath } from "../testing/records.js";
import { ENGINE_VERSION } from "./entries.js";

const changeResult = (entries, change) => {
  const result = JSON.parse(entries.at(-1).result);
  change(result);
  entries.at(-1).result = JSON.stringify(result);
};

test("a record replays with its events and its result", async () => {
  const { record, result } = await recorded();
  const types = [];
  const verdict = await verifyRecord(record, { onEvent: ({ type }) => types.push(type) });
  expect(verdict.status).toBe("valid");
  expect(decided(verdict.result)).toEqual(result);
  expect([types[0], types.includes("step"), types.at(-1)]).toEqual(["started", true, "finished"]);
});

test("no change of one byte goes unnoticed", async () => {
  const { record, bytes } = await recorded();
  for (let at = 0; at < bytes.length; at += at < 40 ? 1 : 7) {
    writeFileSync(record, Buffer.from(bytes).fill(bytes[at] ^ 0x10, at, at + 1));
    const status = await verifyRecord(record).then(
      (verdict) => verdict.status,
      (error) => error.name,
    );
    expect(status, `byte ${at}`).toBe(at < 16 ? "InputError" : "invalid");
  }
});

test("a truncated record is unfinished, and one with more after its outcome is invalid", async () => {
  const { record, bytes } = await recorded();
  appendFileSync(record, "\n");
  expect((await verifyRecord(record)).status).toBe("invalid");
  writeFileSync(record, bytes.subarray(0, -1));
  expect((await verifyRecord(record)).status).toBe("unfinished");
});

test.each([
  ["the seed", (entries) => Object.assign(entries[0], { seed: "luckier" }), "not the one that it commits to"],
  ["an answer", (entries) => entries[2].values[0].writeDoubleLE(99, 8), "do not match their digest"],
  ["a payment", (entries) => changeResult(entries, ({ bidders }) => bidders[0].payment++), "another outcome"],
  ["a supply", (entries) => entries[0].items[0].supply++, "not those that it commits to"],
  ["a setting", (entries) => Object.assign(entries[0], { settings: '{"charge":"flat"}' }), "not those that it commits"],
  ["a drop", (entries) => entries.splice(2, 0, { type: "dropped", name: "bob", code: "left", reason: "" }), "not one"],
  ["the order", (entries) => entries.reverse(), "not one that Candor writes"],
  ["a query", (entries) => entries[2].queries.fill(5, 0, 1), "not one that Candor writes"],
])("a forger who changes %s and mends the checksums is found out", async (_, change, reason) => {
  const { record } = await recorded();
  forge(record, change);
  expect(await verifyRecord(record)).toMatchObject({ status: "invalid", reason: expect.stringContaining(reason) });
});

test("the commitment and digest that a bidder holds tell its auction from a rerun", async () => {
  const [{ record }, rerun] = [await recorded(), readRecord((await recorded()).record)];
  const { commitment, bidders } = readRecord(record);
  expect((await verifyRecord(record, { commitment, digest: bidders[1].digest })).status).toBe("valid");
  expect((await verifyRecord(record, { commitment: rerun.commitment })).status).toBe("invalid");
  expect((await verifyRecord(record, { digest: "0".repeat(64) })).status).toBe("invalid");
});

test("another engine's record stays readable, and is valid only if it still replays", async () => {
  const { record } = await recorded();
  forge(record, (entries) => entries[0].engine++);
  expect((await verifyRecord(record)).status).toBe("valid");
  forge(record, (entries) => changeResult(entries, (result) => result.gap++));
  expect((await verifyRecord(record)).status).toBe("other-engine");
  expect(readRecord(record).bidders[0].answers.length).toBeGreaterThan(0);
});

test.each([
  ["record-v1", 1],
  ["record-v1-wide", 0],
  ["record-engine-2", 0],
  [`record-engine-${ENGINE_VERSION}`, 0],
  [`record-engine-${ENGINE_VERSION}-submodular`, 0],
])("the fixture %s is read, and replays for as long as its engine is ours", async (name, drops) => {
  const path = join(root, "test/fixtures", name);
  const { status, record } = await verifyRecord(`${path}.candor`);
  expect(record.result).toEqual(JSON.parse(readFileSync(`${path}.result.json`, "utf8")));
  expect(record.dropped).toHaveLength(drops);
  const advice = "A solver has changed: raise ENGINE_VERSION";
  expect(record.engine === ENGINE_VERSION ? ["valid"] : ["valid", "other-engine"], advice).toContain(status);
});

test("no name or reason that a bidder sends can spoil the record", async () => {
  const record = recordPath();
  const auction = await host({ expect: 1, record });
  expect(await greet(auction.url, { name: "\ufeffada" })).toBe("bad-hello");
  const onAsk = (_, agent) => agent.send({ type: "leave", reason: `x${"😀".repeat(200)}` });
  await greet(auction.url, { name: "__proto__" }, { onAsk });
  await auction.result;
  expect((await verifyRecord(record)).status).toBe("valid");
});
