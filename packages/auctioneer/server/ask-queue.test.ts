import fc from "fast-check";
import { expect, test } from "vitest";
import { answerLength, answerQuery, queryOf } from "#bundles";
import { encode } from "#protocol";
import { indices, sum } from "#support";
import { Question } from "../conduct/question.js";
import { AskQueue } from "./ask-queue.js";
import { BatchSizer } from "./batch-sizer.js";
import { StallDetector } from "./stall-detector.js";

const valuation = { value: (bundle) => sum(bundle.map((item) => 2 ** (item % 50))) };
const answerTo = ({ id, queries }) => ({ id, values: queries.flatMap((query) => [...answerQuery(valuation, query)]) });

test("however queries are cut and connections are lost, each gets its whole answer", () => {
  const bundle = fc.subarray(indices(40));
  const query = fc.tuple(fc.array(bundle, { minLength: 1 }), bundle).map((parts) => queryOf(...parts));
  // Against a deadline of a nanosecond every bidder is slow, and gets the smallest batches.
  const deadline = fc.constantFrom(1e-9, 1e-3, 30);
  fc.assert(
    fc.property(fc.array(query), deadline, fc.array(fc.boolean()), (queries, answerSeconds, losses) => {
      const queue = new AskQueue(answerSeconds);
      const questions = queries.map((one) => new Question(one));
      for (const question of questions) void queue.add(question);
      while (!queue.isEmpty) {
        const ask = queue.nextAsk();
        if (losses.pop()) queue.rewind();
        else queue.accept(answerTo(ask));
      }
      expect(questions.map((question) => question.answers())).toEqual(
        queries.map((one) => answerQuery(valuation, one)),
      );
    }),
  );
});

test("asks stay within their limits, with four open at most", () => {
  const queue = new AskQueue(1e9);
  const wide = { scope: indices(4096), count: 5000, masks: new Uint8Array(5000 * 512), toggles: [] };
  const long = { scope: [], count: 200, masks: new Uint8Array(0), toggles: indices(4096) };
  for (const query of [long, wide, long]) void queue.add(new Question(query));
  let mostOpen = 0;
  while (!queue.isEmpty) {
    const open = [];
    for (let ask = queue.nextAsk(); ask; ask = queue.nextAsk()) open.push(ask);
    mostOpen = Math.max(mostOpen, open.length);
    for (const ask of open) {
      const values = sum(ask.queries.map(answerLength));
      expect(values).toBeLessThanOrEqual(65_536);
      expect(encode(ask).length).toBeLessThan(2 ** 20);
      queue.accept({ id: ask.id, values: new Uint8Array(8 * values) });
    }
  }
  expect(mostOpen).toBe(4);
});

/** The sizes of the first batches of a bidder with this round trip and this time a value. */
function sizes(roundTrip, perValue) {
  const pace = new BatchSizer(30);
  return indices(12).map(() => {
    const { values } = pace;
    pace.observe(values, roundTrip + values * perValue);
    return values;
  });
}

test("batches follow the bidder's pace", () => {
  expect(sizes(0.02, 1e-7)[2]).toBe(65_536);
  expect(sizes(0.02, 0.05).at(-1)).toBe(59);
  expect(sizes(0.02, 1).at(-1)).toBe(5);
});

/** How a bidder fares on a table of so many items, where `secondsFor(values, batch)` is what a batch takes it. */
function throughTable(items, secondsFor, answerSeconds = 30) {
  const sizer = new BatchSizer(answerSeconds);
  const stalls = new StallDetector({ answerSeconds, reconnectSeconds: answerSeconds });
  let batches = 0;
  for (let left = 2 ** items; left > 0; batches++) {
    const values = Math.min(left, sizer.values);
    const seconds = secondsFor(values, batches);
    const fault = stalls.wait(seconds, true);
    if (fault) return fault.code;
    stalls.answered(values);
    sizer.observe(values, seconds);
    left -= values;
  }
  return batches;
}

test.each([
  ["20 s", 8, () => 20, 30, 5],
  ["20 s, on a large table", 16, () => 20, 30, 10],
  ["4 s, which is too little to shrink for", 12, () => 4, 30, 8],
  ["29 s", 12, () => 29, 30, 8],
  ["18 to 22 s", 12, (_, batch) => 20 + 2 * Math.sin(2 * batch), 30, 12],
  ["20 s, but nothing when it answers from a cache", 12, (_, batch) => (batch % 5 === 2 ? 0.01 : 20), 30, 16],
  ["20 s, and 20 ms a value", 10, (values) => 20 + values / 50, 30, 10],
  ["0.7 s under a deadline of 1 s", 8, () => 0.7, 1, 7],
])("a bidder whose every batch costs %s is through in few batches", (_, items, secondsFor, deadline, most) => {
  expect(throughTable(items, secondsFor, deadline)).toBeLessThanOrEqual(most);
});

test("whatever its fixed cost, a bidder at an allowed pace never misses the deadline", () => {
  const costs = [fc.double({ min: 0, max: 25, noNaN: true }), fc.double({ min: 1e-6, max: 0.25, noNaN: true })];
  fc.assert(
    fc.property(...costs, (fixed, each) => throughTable(10, (values) => fixed + each * values) !== "answer-timeout"),
    { numRuns: 2000 },
  );
});

test("the first batch fits a short deadline too", () => {
  expect([0.1, 1, 4, 30].map((seconds) => new BatchSizer(seconds).values)).toEqual([2, 2, 8, 16]);
});

test("one batch from a slow bidder's cache does not earn it a huge one", () => {
  const pace = new BatchSizer(30);
  pace.observe(16, 16 * 0.05);
  pace.observe(pace.values, 0.001);
  expect(pace.values * 0.05).toBeLessThan(30);
});

/** How a bidder fares that answers so many values every so many seconds, for a day. */
function fateOf(values, seconds) {
  const stalls = new StallDetector({ answerSeconds: 30, reconnectSeconds: 30 });
  for (let time = 0; time < 86_400; time += seconds) {
    const fault = stalls.wait(seconds, true);
    if (fault) return fault.code;
    stalls.answered(values);
  }
  return "kept";
}

test("a bidder that trickles is dropped in the end, and a slow one never is", () => {
  expect(fateOf(2, 29)).toBe("too-slow");
  expect(fateOf(60, 3)).toBe("kept");
});
