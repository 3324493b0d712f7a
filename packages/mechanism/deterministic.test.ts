import { describe, expect, test } from "vitest";
import { additive, itemsOf, loadCase, runOn, runScenario, unitDemand } from "./testing/auctions.js";

const outcomes = ({ bidders }) => bidders.map(({ bundle, payment }) => [bundle.join(), payment]);

describe.each(["exact-vcg", "substitutes-vcg", "submodular-vcg", "mlca", "greedy-first-price"])("%s", (mechanism) => {
  const pays = (firstPrice, vcgPrice) => (mechanism === "greedy-first-price" ? firstPrice : vcgPrice);

  test("sells nothing to no bidders", async () => {
    const result = await runOn(mechanism, itemsOf([1, 2]), []);
    expect(result).toMatchObject({ certified: true, welfare: 0, expectedWelfare: 0, bidders: [] });
    expect(result.unsold.map(({ units }) => units)).toEqual([1, 2]);
  });

  test("gives one bidder only what it has a use for", async () => {
    const result = await runOn(mechanism, itemsOf([1, 3, 1]), [additive(4, 2, 0)]);
    expect(outcomes(result)).toEqual([["i0,i1", pays(6, 0)]]);
    expect(result.bidders[0]).toMatchObject({ value: 6, expectedPayment: pays(6, 0) });
  });

  test("sells nothing that is worth nothing", async () => {
    const result = await runOn(mechanism, itemsOf([1, 1]), [() => 0, () => 0]);
    expect(result).toMatchObject({ certified: true, revenue: 0, bidders: [{ bundle: [] }, { bundle: [] }] });
  });

  test("breaks a tie, and charges the tied value", async () => {
    const result = await runOn(mechanism, itemsOf([2]), [additive(0.3), additive(0.3), additive(0.3)]);
    expect(result.welfare).toBe(0.6);
    for (const { value, payment } of result.bidders) expect(payment).toBeCloseTo(value, 15);
  });

  test("settles a small contest beside one that is twelve orders of magnitude larger", async () => {
    const valuations = [additive(1e12, 1, 3), additive(9e11, 0, 0), unitDemand(0, 2, 1)];
    const result = await runOn(mechanism, itemsOf([1, 1, 1]), valuations);
    expect(result.certified).toBe(true);
    expect(outcomes(result)).toEqual([
      ["i0,i2", pays(1e12 + 3, 9e11)],
      ["", 0],
      ["i1", pays(2, 1)],
    ]);
  });

  test("announces its phases", async () => {
    const phases = [];
    const onEvent = (event) => event.type === "phase" && phases.push(event.phase);
    await runOn(mechanism, itemsOf([1]), [additive(1)], { onEvent });
    expect(phases.slice(0, 2)).toEqual(["learning", "search"]);
  });
});

describe("greedy-first-price", () => {
  test("gives each item in turn to the highest marginal values", async () => {
    const result = await runOn("greedy-first-price", itemsOf([1, 2]), [
      unitDemand(5, 6),
      additive(4, 2),
      additive(0, 3),
    ]);
    expect(outcomes(result)).toEqual([
      ["i0", 5],
      ["i1", 2],
      ["i1", 3],
    ]);
  });

  test("charges a bidder who shades its bid less for the same item", async () => {
    const result = await runOn("greedy-first-price", itemsOf([1]), [additive(6.5), additive(6)]);
    expect(result.bidders[0]).toMatchObject({ bundle: ["i0"], value: 6.5, payment: 6.5, expectedPayment: 6.5 });
  });

  test.each(["small", "every-kind", "medium"])("reaches half of the best welfare on %s", async (name) => {
    const { scenario, expected } = loadCase(name);
    const { welfare, revenue } = await runScenario("greedy-first-price", scenario);
    expect(welfare).toBeGreaterThanOrEqual(expected.bestWelfare / 2);
    expect(revenue).toBe(welfare);
  });
});
