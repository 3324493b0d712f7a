import { describe, expect, test } from "vitest";
import { resolveSettings } from "#mechanism/core/settings.js";
import { indices, sum } from "#support";
import { readUpdate, updateBetween } from "../auction/view.js";
import { History } from "./history.js";

function started(bidders, items) {
  const history = new History(
    indices(items).map((item) => ({ name: `i${item}`, supply: 1 })),
    resolveSettings(),
  );
  history.notice({ type: "started", bidders: indices(bidders).map((bidder) => `b${bidder}`) });
  return history;
}

/** Returns how often the probabilities were read. */
function search(history, steps, rows) {
  let readings = 0;
  const probabilities = () => {
    readings++;
    return rows;
  };
  for (let step = 1; step <= steps; step++) {
    history.notice({ type: "step", step, welfare: step, gap: 1 / step, probabilities });
    history.notice({ type: "round", queries: 10 * step, rounds: step });
  }
  return readings;
}

describe("the history", () => {
  test("keeps every step of a short search, sparse and in whole per cent", () => {
    const history = started(2, 3);
    search(history, 40, [Float64Array.of(0.6127, 0, 0.001), Float64Array.of(0, 0, 1)]);
    const { frames } = history.view();
    expect(frames.map(({ step }) => step)).toEqual(indices(40));
    expect(frames[0]).toMatchObject({ cells: [0, 5], percents: [61, 100] });
  });

  test("thins a long search evenly, and still ends at its last step", () => {
    const history = started(2, 1);
    const readings = search(history, 50_001, [Float64Array.of(0.5), Float64Array.of(0.5)]);
    const { steps, frames, traffic } = history.view();
    for (const series of [steps, frames, traffic]) expect(series.length).toBeLessThanOrEqual(301);
    expect(frames.length).toBeGreaterThanOrEqual(60);
    expect(new Set(frames.slice(1).map(({ step }, position) => step - frames[position].step)).size).toBe(1);
    expect([steps[0].step, steps.at(-1).step, traffic.at(-1).queries]).toEqual([0, 50_000, 500_010]);
    expect(readings).toBeLessThan(1000);
  });

  test("stays small when every chance of 200 × 1,000 is above zero", () => {
    const history = started(200, 1000);
    const rows = indices(200).map(() => new Float64Array(1000).fill(0.3));
    expect(search(history, 1000, rows)).toBeLessThan(30);
    const { frames } = history.view();
    expect(frames.length).toBeGreaterThan(1);
    expect(sum(frames.map(({ cells }) => cells.length))).toBeLessThanOrEqual(600_000);
  });

  test("starts afresh after a drop, and holds one price for each bidder", () => {
    const history = started(2, 1);
    search(history, 3, [Float64Array.of(0.5), Float64Array.of(0.5)]);
    history.notice({ type: "priced", bidder: 1, price: 4, steps: 2 });
    history.notice({ type: "dropped", name: "b0", code: "left", reason: "it left" });
    history.notice({ type: "started", bidders: ["b1"] });
    for (const price of [1, 2]) history.notice({ type: "priced", bidder: 0, price, steps: 1 });
    expect(history.view()).toMatchObject({
      bidders: ["b1"],
      steps: [],
      frames: [],
      priced: [{ bidder: 0, price: 2 }],
      dropped: [{ name: "b0", code: "left" }],
    });
  });
});

test("a viewer that follows the updates holds the whole view, and gets no frame twice", () => {
  const history = started(1, 1);
  const overWire = (update) => JSON.parse(JSON.stringify(update));
  let sent = history.view();
  let held = overWire(updateBetween(undefined, sent));
  for (let update = 0; update < 40; update++) {
    if (update === 30) history.notice({ type: "started", bidders: ["other"] });
    search(history, 17, [Float64Array.of(update / 40)]);
    const view = history.view();
    const change = overWire(updateBetween(sent, view));
    expect(change.frames.filter((frame) => typeof frame !== "number").length).toBeLessThanOrEqual(17);
    expect(change.items).toBeUndefined();
    [sent, held] = [view, readUpdate(JSON.stringify(change), held)];
    expect(held).toEqual(view);
  }
});
