import { expect, test, vi } from "vitest";
import { decideOutcome } from "#mechanism";
import { runAuction } from "../index.js";
import { host, join } from "../testing/host.js";
import { ada, bob, items } from "../testing/market.js";
import { Ledger } from "./ledger.js";
import { MemoryBudget } from "./memory-budget.js";

vi.mock("#mechanism", async (original) => ({ ...(await original()), decideOutcome: vi.fn() }));

const queryFor = (count) => ({ scope: [], count, masks: new Uint8Array(), toggles: [] });

test("what a resumed auction holds already counts towards the limit", () => {
  const ledger = new Ledger("ada");
  ledger.restore(queryFor(1e8), new Float64Array(1));
  const budget = new MemoryBudget([ledger]);
  budget.spend("bob", queryFor(3e7));
  expect(() => budget.spend("bob", queryFor(1e7))).toThrow(/1 GiB.*"ada": 100,000,000 values/);
});

test("an auction that would keep too much stops before it asks, and its bidders are told", async () => {
  decideOutcome.mockImplementation(({ oracles }) => oracles[1].ask(queryFor(2 ** 27)));
  const refusal = { name: "InputError", message: expect.stringMatching(/1 GiB.*"bob"/) };
  const value = vi.fn(() => 0);
  await expect(runAuction({ items, bidders: [ada, { ...bob, value }] })).rejects.toMatchObject(refusal);
  expect(value).not.toHaveBeenCalled();

  const auction = await host({ expect: 2 });
  const told = await Promise.all([ada, bob].map((bidder) => join(auction, bidder).catch(({ code }) => code)));
  expect(told).toEqual(["auction-failed", "auction-failed"]);
  await expect(auction.result).rejects.toMatchObject(refusal);
});
