import { expect, test } from "vitest";
import { MECHANISMS } from "#mechanism";
import { generateScenario, readScenario } from "#scenarios";
import { caseNamed } from "../testing/cases.js";
import { auditScenario } from "./audit.js";

const audit = (name, request = {}, mechanism = undefined) =>
  auditScenario({ scenario: caseNamed(name), seed: "s", repeats: 2, ...request }, mechanism);

/** The default mechanism, with other payments. */
const charging = (paymentOf) => ({
  guarantee: "None.",
  *decide(auction) {
    const decision = yield* MECHANISMS["wrapped-midr"].decide(auction);
    return { ...decision, awards: decision.awards.map((award) => ({ ...award, expectedPayment: paymentOf(award) })) };
  },
});

test.each(["small", "minnows", "every-kind"])("no lie gains more than maxGain on %s", async (name) => {
  const result = await audit(name);
  expect(result).toMatchObject({ profitable: false, certified: true });
  for (const { gain, maxGain, exact, lies } of result.bidders) {
    expect(gain).toBeLessThanOrEqual(maxGain);
    expect(exact).toBe(true);
    expect(lies).toHaveLength(11);
  }
});

test("the winners have a profitable lie under core prices", async () => {
  const scenario = readScenario("examples/local-and-global.json");
  const settings = { mechanism: "exact-vcg", pricing: "core" };
  const { bidders } = await auditScenario({ scenario, settings, seed: "s", repeats: 2 });
  expect(bidders.map(({ profitable }) => profitable)).toEqual([true, true, false]);
  // Half its value gains 22.5. No lie can save more than the 25 that it pays above its VCG price.
  expect(bidders[0].gain).toBeGreaterThan(22.5 - 1e-9);
  expect(bidders[0].gain).toBeLessThan(25 + 1e-9);
});

test("every bidder has a profitable lie under greedy-first-price", async () => {
  const { bidders } = await audit("tiny", { settings: { mechanism: "greedy-first-price" } });
  expect(bidders.map(({ profitable }) => profitable)).toEqual([true, true]);
});

test.each([
  ["prices 5% too high", ({ expectedPayment }) => 1.05 * expectedPayment],
  [
    "a fee on the grand bundle's value",
    ({ expectedPayment, grandBundleValue }) => expectedPayment + grandBundleValue / 1000,
  ],
])("a payment rule broken by %s is caught", async (_, paymentOf) => {
  const { profitable, bidders } = await audit("small", { bidders: ["b1"] }, charging(paymentOf));
  expect(profitable).toBe(true);
  expect(bidders[0].gain).toBeGreaterThan(bidders[0].maxGain);
});

test("on a large scenario the best lie is measured again on fresh seeds, with an interval", async () => {
  const scenario = generateScenario({ bidders: 2, items: 16, seed: "s", kinds: ["coverage"] });
  const request = { scenario, seed: "s", bidders: ["b0"], repeats: 4 };
  const [honest] = (await auditScenario(request)).bidders;
  expect(honest.profitable).toBe(false);
  const [free] = (
    await auditScenario(
      request,
      charging(() => 0),
    )
  ).bidders;
  expect(free).toMatchObject({ profitable: true, exact: false });
  expect(free.gain).not.toBe(free.lies[0].gain);
  expect(free.low).toBeLessThan(free.high);
});

test("a market outside a mechanism's class is marked as not certified", async () => {
  const result = await audit("small", { settings: { mechanism: "substitutes-vcg" }, bidders: ["b1"] });
  expect(result.certified).toBe(false);
});

test("an unknown bidder is refused", async () => {
  await expect(audit("tiny", { bidders: ["B1"] })).rejects.toThrow('There is no bidder "B1". Did you mean "b1"?');
});
