import { expect, onTestFinished, test } from "vitest";
import { InputError, LIMITS } from "#support";
import { runMechanism } from "../run-mechanism.js";
import { additive, itemsOf, runOn } from "../testing/auctions.js";

const items = itemsOf([1, 2]);
const run = (decide, options) =>
  runOn({ mechanism: { name: "mine", decide } }, items, [additive(5, 0), additive(3, 4), additive(1, 1)], options);
const nothing = { bundle: [], payment: 0 };
const selling = (...sales) => [...sales, nothing, nothing, nothing].slice(0, 3);

test("questions that are asked together share a round, and a winner is not asked twice", async () => {
  const heard = [];
  const result = await run(async ({ bidders, ask }) => {
    const askLate = async (bidder) => {
      for (let wait = 0; wait < 3 * bidder; wait++) await null;
      return ask(bidder, [["i1", "i0", "i0"], []]);
    };
    heard.push(
      await Promise.all(bidders.map((_, bidder) => askLate(bidder))),
      await ask(1, [["i1"]]),
      await ask(0, []),
    );
    return selling({ bundle: [], payment: 0 }, { bundle: ["i1", "i0"], payment: 2 });
  });
  expect(heard).toEqual([
    [
      [5, 0],
      [7, 0],
      [2, 0],
    ],
    [4],
    [],
  ]);
  expect(result).toMatchObject({ welfare: 7, revenue: 2, certified: false, cost: { queries: 7, rounds: 2 } });
  expect(result.oneDraw).toBeUndefined();
});

test("the outcome stands as decided, and its value is asked where it is not known", async () => {
  const result = await run((context) => {
    context.items[0].supply = 0;
    return selling({ bundle: ["i0", "i1"], payment: 9 });
  });
  expect(result.bidders[0]).toMatchObject({ bundle: ["i0", "i1"], value: 5, payment: 9 });
  expect(result.cost).toEqual({ queries: 1, rounds: 1 });
});

test("random follows the seed, and marks the result as one draw", async () => {
  const draw = (seed) => run(({ random }) => selling({ bundle: [], payment: random() }), { seed });
  const [first, again, other] = await Promise.all(["a", "a", "b"].map(draw));
  expect(again).toEqual({ ...first, oneDraw: true });
  expect(other.revenue).not.toBe(first.revenue);
});

test("a payment that rounding took below 0 is 0", async () => {
  const result = await run(async ({ ask }) => (await ask(0, [["i0"]])) && selling({ bundle: [], payment: -1e-14 }));
  expect(result.revenue).toBe(0);
});

const both = { bundle: ["i0"], payment: 0 };
test.each([
  [() => selling(both, both), 'gave "i0" to 2 bidders ("b0", "b1"), but its supply is 1'],
  [() => selling({ bundle: ["i1", "i1"], payment: 0 }), '"i1" is there twice'],
  [() => selling({ bundle: ["i9"], payment: 0 }), 'gave "b0" a bad bundle: "i9" is not an item on sale'],
  [({ items }) => selling({ bundle: items, payment: 0 }), "a bundle holds the names of items, not an object"],
  [() => selling(null), "a bundle is a list of item names, not an empty value"],
  [() => selling({ bundle: [], payment: -1 }), 'charged "b0" -1'],
  [() => selling({ bundle: [], payment: Number.NaN }), 'charged "b0" NaN'],
  [() => selling({ bundle: [], payment: "3" }), 'charged "b0" the text "3"'],
  [() => [nothing], "for each of the 3 bidders, not a list of 1"],
  [() => {}, "not an empty value"],
  [({ ask }) => ask("b0", [[]]), 'position from 0 to 2, not the text "b0"'],
  [({ ask }) => ask(0, ["i0"]), 'a bundle is a list of item names, not the text "i0"'],
  [() => Promise.reject(new Error("too large")), 'The mechanism "mine" stopped: too large'],
])("fault %# is named", async (decide, message) => {
  await expect(run(decide)).rejects.toThrow(InputError);
  await expect(run(decide)).rejects.toThrow(message);
});

test("a mechanism cannot swallow a bidder's fault", async () => {
  const fault = new Error("gone");
  const oracles = [{ name: "a", ask: () => Promise.reject(fault) }];
  const decide = ({ ask }) => ask(0, [[]]).catch(() => [nothing]);
  const settings = { mechanism: { name: "mine", decide } };
  await expect(runMechanism({ items, oracles, settings, seed: "s" })).rejects.toBe(fault);
});

test.each([
  [{ name: "exact-vcg", decide() {} }, "is a built-in mechanism"],
  [{ name: "./mine.mjs", decide() {} }, "needs a name"],
  [{ name: "mine" }, "a function decide"],
  ["./mine.mjs", "The library loads no files"],
])("%o is no mechanism", async (mechanism, message) => {
  await expect(runOn({ mechanism }, items, [additive(1, 1)])).rejects.toThrow(message);
});

test.each([
  ["waits", () => new Promise(() => {})],
  [
    "asks",
    async ({ ask }) => {
      for (;;) await ask(0, [[]]);
    },
  ],
])("one that %s for ever is stopped by a signal", async (_, decide) => {
  const signal = AbortSignal.timeout(20);
  await expect(run(decide, { signal })).rejects.toMatchObject({ name: "TimeoutError" });
});

test("one that asks for ever is stopped before it fills the memory", async () => {
  const { answerBytes } = LIMITS;
  onTestFinished(() => void Object.assign(LIMITS, { answerBytes }));
  Object.assign(LIMITS, { answerBytes: 52_000 });
  const decide = async ({ ask }) => {
    for (;;) await ask(0, [[]]);
  };
  await expect(run(decide)).rejects.toThrow(/"mine" asks more than fits .* after 100 rounds/);
});
