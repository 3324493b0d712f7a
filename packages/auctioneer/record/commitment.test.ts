import { expect, test } from "vitest";
import { hashOf } from "../conduct/commitment.js";
import { readRecord, verifyRecord } from "../index.js";
import { resultAmong } from "../testing/host.js";
import { ada, bob } from "../testing/market.js";
import { forge, recorded } from "../testing/records.js";

/** Changes a record before its first answer, and lets the auctioneer finish it. */
async function finishedAfter(change, bidders = [ada, bob]) {
  const { record } = await recorded();
  forge(record, (entries) => change(...entries.splice(0, Number.POSITIVE_INFINITY, entries[0], entries[1])));
  await resultAmong(bidders, { record, resume: true, seed: undefined });
  return verifyRecord(record);
}

test("a bidder of protocol 1 can open the commitment from the record's salt and seed", async () => {
  const stored = readRecord((await recorded()).record);
  expect(hashOf(stored)).toBe(stored.commitment);
  expect(stored.bindsSeedOnly).toBe(false);
  expect((await finishedAfter(() => {})).status).toBe("valid");
});

test("the seats cannot be reordered under one commitment", async () => {
  const verdict = await finishedAfter((_, started) => started.seats.reverse(), [bob, ada]);
  expect(verdict).toMatchObject({ status: "invalid", reason: expect.stringContaining("seats") });
});

test.each([
  ["a", "b:c"],
  ["a:b", "c"],
  [`${"0".repeat(32)}:b`, "c"],
])("the colon cannot be moved: the salt %s does not open a commitment to the seed %s", async (salt, seed) => {
  const commitment = hashOf({ salt, seed });
  const asOfToday = (opened, started) =>
    Object.assign(opened, { seed }) && Object.assign(started, { salt, commitment });
  const asOfEngine1 = (opened, started) => {
    Object.assign(opened, { engine: 1, nonce: undefined, salt, seed, commitment });
    Object.assign(started, { salt: undefined, commitment: undefined });
  };
  for (const change of [asOfToday, asOfEngine1]) expect((await finishedAfter(change)).status).toBe("invalid");
});

test("today's engine cannot pass off a commitment to the seed alone", async () => {
  const { record } = await recorded();
  const salt = "0".repeat(32);
  forge(record, ([{ seed }, started]) => Object.assign(started, { salt, commitment: hashOf({ salt, seed }) }));
  expect((await verifyRecord(record)).status).toBe("invalid");
});
