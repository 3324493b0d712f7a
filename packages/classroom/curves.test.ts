import { expect, test, vi } from "vitest";
import { compileValuation } from "#valuations";
import { settle } from "./settle.js";
import { tableOf } from "./table.js";
import { openRoom } from "./testing/room.js";

async function play(mechanism, plan = {}) {
  const opened = openRoom(plan);
  opened.enter("ada", "bo");
  opened.start({ mechanism });
  opened.bid("ada", 0.8);
  opened.bid("bo", 0.6);
  return opened;
}

test.each(["greedy-first-price", "wrapped-midr", "exact-vcg"])(
  "under %s, each point is what an auction with that report gives, from 0 to the cap",
  async (mechanism) => {
    const { traced, lesson } = await play(mechanism);
    const curve = await traced("ada");
    const { seats, market } = lesson.lastHeld;
    const place = seats.findIndex(({ name }) => name === "ada");
    const truth = tableOf(
      compileValuation(
        seats[place].valuation,
        market.offer.items.map(({ name }) => name),
      ),
      4,
    );
    for (const { percent, earnings, gain } of curve) {
      const report = truth.map((value) => (value * percent) / 100);
      const auction = { ...lesson.lastHeld, seats: seats.with(place, { ...seats[place], report }) };
      const seat = (await settle(auction, { seed: "s" })).seats[place];
      expect([earnings, gain]).toEqual([expect.closeTo(seat.expectedEarnings, 6), expect.closeTo(seat.gain, 6)]);
    }
    const highest = Math.max(...lesson.last.seats[place].trueValues);
    expect([curve[0].percent, curve[40].percent, (curve.at(-1).percent * highest) / 100]).toEqual([
      0,
      200,
      expect.closeTo(200, 9),
    ]);
    const peak = curve.reduce((top, point) => (point.earnings > top.earnings ? point : top));
    expect(peak.earnings).toBeGreaterThan(1);
    if (mechanism === "greedy-first-price") expect(peak.percent).toBeLessThan(100);
    else expect(curve.filter(({ gain }) => gain > 0)).toEqual([]);
    if (mechanism === "wrapped-midr") expect(peak.percent).toBe(100);
  },
);

const nothing = (bidders) => bidders.map(() => ({ bundle: [], payment: 0 }));

test("a mechanism of one's own is run at most 15 times for a curve, and a class ends only after its curves", async () => {
  const decide = vi.fn(async ({ bidders }) => nothing(bidders));
  const { room } = await play("mine", { own: [{ name: "mine", decide }], auctions: 1 });
  await room.ended;
  expect([...room.tracer.curves.values()].map((curve) => curve.length)).toEqual([15, 15]);
  expect(decide).toHaveBeenCalledTimes(3 + 2 * 15);
});

test("a mechanism that fails, or asks for ever, on a curve's report costs no result, and stops with the class", async () => {
  let [runs, asks] = [0, 0];
  const decide = async ({ bidders, ask }) => {
    if (++runs === 4) throw new Error("not that report");
    for (; runs > 4; asks++) await ask(0, [["Gate"]]);
    return nothing(bidders);
  };
  const { room, held } = await play("mine", { own: [{ name: "mine", decide }] });
  expect((await held(1)).seats).toHaveLength(4);
  await vi.waitUntil(() => asks > 0, { timeout: 20_000 });
  room.end();
  const pause = () => new Promise((resolve) => setTimeout(resolve, 50));
  const before = await pause().then(() => asks);
  await pause();
  expect([asks, room.problem, room.tracer.curves.size]).toEqual([before, undefined, 0]);
});
