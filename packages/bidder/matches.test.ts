import { expect, test } from "vitest";
import { Matches } from "./matches.js";

const valuation = { kind: "additive", weights: { a: 10 } };
const start = { items: [{ name: "a", supply: 1 }], settings: { mechanism: "m" } };

test("each match has a seed of its own, which a given seed repeats and a tournament's does not override", () => {
  const seeds = (matches) => [0, 1, 2].map(() => matches.begin({ ...start, strategySeed: "dealt" }, valuation).seed);
  const first = seeds(new Matches("s"));
  expect(new Set(first).size).toBe(3);
  expect(seeds(new Matches("s"))).toEqual(first);
  expect(seeds(new Matches())).toEqual(["dealt", "dealt", "dealt"]);
});

test("where the auctioneer keeps no history, it holds true values, and starts again in another seat", () => {
  const matches = new Matches();
  const histories = ["v", "v", "v", "w"].map((dealt, payment) => {
    const { history } = matches.begin({ ...start, valuation: dealt }, valuation);
    matches.end({ bundle: ["a"], value: 3, payment });
    return history.map(({ utility }) => utility);
  });
  expect(histories).toEqual([[], [10], [10, 9], []]);
});
