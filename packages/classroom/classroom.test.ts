import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { indices } from "#support";
import { Lesson } from "./lesson.js";
import { nextChoice } from "./plan.js";
import { termsOf } from "./seating.js";
import { SHEETS } from "./sheets.js";
import { resultOf } from "./summary.js";
import { openRoom } from "./testing/room.js";

const NINE = indices(9).map((number) => `p${number}`);
const namedPerGroup = ({ seats, groupSize }) =>
  indices(seats.length / groupSize).map(
    (group) => seats.slice(group * groupSize, (group + 1) * groupSize).filter(({ name }) => name).length,
  );

test("robots are spread over the groups, and the order of arrival changes nothing", () => {
  const [first, second] = [NINE, NINE.toReversed()].map((names) => {
    const { enter, start, lesson } = openRoom();
    enter(...names);
    start();
    return lesson.open;
  });
  expect(namedPerGroup(first)).toEqual([3, 3, 3]);
  expect(second).toEqual(first);
});

test("latecomers take the robots' seats, and then open a group", () => {
  const { enter, start, lesson, room } = openRoom({ groupSize: 2 });
  enter("ada");
  start();
  enter("bo", "cy", "ada");
  expect(namedPerGroup(lesson.open)).toEqual([2, 1]);
  expect(room.awaited.toSorted()).toEqual(["ada", "bo", "cy"]);
});

test("the clock closes bidding, a robot takes the sleeper's seat, and a late report does not count", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => vi.useRealTimers());
  const { enter, start, bid, held, room } = openRoom();
  enter("ada", "bo");
  start({ seconds: 30 });
  bid("ada", 0.5);
  bid("ada", 0.8);
  vi.advanceTimersByTime(29_000);
  expect([room.secondsLeft, room.awaited]).toEqual([1, ["bo"]]);
  vi.advanceTimersByTime(1000);
  expect(bid("bo")).toBe(false);
  const { seats, missed } = await held(1);
  const [ada, ...others] = seats.filter(({ robot }) => !robot);
  expect([missed, others]).toEqual([["bo"], []]);
  expect(ada.reportedValues).toEqual(ada.trueValues.map((value) => 0.8 * value));
});

test("the lesson goes from first price through ours to exact VCG, until the lecturer chooses otherwise", async () => {
  const { enter, start, bid, held, room, lesson } = openRoom();
  enter("ada");
  for (const count of [1, 2, 3, 4, 5, 6, 7, 8]) {
    start(count === 8 ? { mechanism: "midr-vcg", market: 1, groupSize: 3 } : {});
    bid("ada");
    await held(count);
  }
  const thrice = (mechanism) => Array(3).fill(mechanism);
  expect(lesson.settled.map(({ mechanism }) => mechanism)).toEqual([
    ...thrice("greedy-first-price"),
    ...thrice("wrapped-midr"),
    "exact-vcg",
    "midr-vcg",
  ]);
  expect(lesson.settled.map(({ seats }) => seats.filter(({ truthful }) => !truthful).length)).toEqual([
    3, 3, 3, 0, 0, 0, 0, 0,
  ]);
  expect(nextChoice(room.plan, lesson)).toEqual({ mechanism: "midr-vcg", market: 1, groupSize: 3 });
});

test("a practice has a result, and counts nowhere", async () => {
  const { enter, start, bid, traced, room, lesson } = openRoom({ auctions: 1 });
  enter("ada");
  start({ isPractice: true });
  bid("ada", 0.8);
  await traced("ada");
  expect([lesson.last.seats.length, lesson.isEnded, lesson.isCalledOff]).toEqual([4, false, false]);
  expect(resultOf(lesson)).toMatchObject({ auctions: [], standings: [], rows: [] });
  start();
  expect(lesson.open).toMatchObject({
    number: 1,
    isPractice: undefined,
    settings: { mechanism: "greedy-first-price" },
  });
  room.callOff();
  expect(lesson.isCalledOff).toBe(true);
});

test("a mechanism that never returns can be called off, and its late answer counts for nothing", async () => {
  let answer: () => void;
  const decide = ({ bidders }) =>
    new Promise((resolve) => {
      answer = () => resolve(bidders.map(() => ({ bundle: [], payment: 0 })));
    });
  const { enter, start, bid, held, room, lesson } = openRoom({ own: [{ name: "slow", decide }] });
  enter("ada");
  start({ mechanism: "slow" });
  bid("ada");
  await vi.waitUntil(() => answer);
  expect(room.settlingGroup).toBe(1);
  room.callOff();
  start({ mechanism: "exact-vcg" });
  answer();
  await setTimeout(20);
  expect([lesson.settled, room.problem, room.awaited]).toEqual([[], undefined, ["ada"]]);
  bid("ada");
  expect((await held(1)).mechanism).toBe("exact-vcg");
});

test("an auction waits for a phone that is away for 30 s, and the next not at all until it is back", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "Date"] });
  onTestFinished(() => vi.useRealTimers());
  const { enter, start, bid, held, room } = openRoom();
  enter("ada", "gone");
  room.attendance.connect("hash of gone")();
  vi.advanceTimersByTime(600_000);
  start();
  bid("ada");
  vi.advanceTimersByTime(29_000);
  expect(room.awaited).toEqual(["gone"]);
  vi.advanceTimersByTime(1000);
  expect((await held(1)).missed).toEqual(["gone"]);
  start();
  expect(room.awaited).toEqual(["ada"]);
  room.attendance.connect("hash of gone");
  expect(room.awaited.toSorted()).toEqual(["ada", "gone"]);
});

test("a page that stays open is not awaited after missing two auctions, and may still bid", async () => {
  const { enter, start, bid, held, room } = openRoom();
  enter("ada", "idle");
  room.attendance.connect("hash of idle");
  for (const _ of [1, 2]) {
    start();
    expect(room.awaited).toContain("idle");
    await room.closeBidding();
  }
  room.attendance.connect("hash of ada");
  start();
  expect(room.awaited).toEqual(["ada"]);
  for (const name of ["idle", "ada"]) bid(name);
  expect((await held(3)).missed).toEqual([]);
});

test("an auction that is called off leaves no result, and its values are not dealt again", () => {
  const { enter, start, room, lesson } = openRoom();
  enter("ada");
  start();
  const before = lesson.open;
  room.callOff();
  start();
  expect(room.report("ada", before.id, indices(16))).toBe(false);
  expect(lesson.open.number).toBe(1);
  expect(lesson.open.seats).not.toEqual(before.seats);
});

test("a removed bidder is not waited for, leaves the leaderboard but not the CSV, and cannot join again", async () => {
  const { enter, start, bid, held, room, lesson } = openRoom();
  enter("ada", "=rude()");
  start();
  for (const name of room.awaited) bid(name);
  await held(1);
  start();
  bid("ada");
  room.roll.remove("=rude()");
  await held(2);
  expect(resultOf(lesson).standings.map(({ name }) => name)).toEqual(["ada"]);
  expect(SHEETS["class.csv"](lesson).match(/"'=rude\(\)"/g)).toHaveLength(1);
  expect(() => enter("=rude()")).toThrow(/removed/);
});

test("a name stays with its secret or its token, and a program's is freed once it has gone", () => {
  const { enter, room } = openRoom();
  enter("ada");
  room.roll.join({ name: "bot", kind: "program", holder: "first" });
  for (const [name, kind] of [
    ["ada", "person"],
    ["ada", "program"],
    ["bot", "program"],
    ["robot 2", "person"],
  ]) {
    expect(() => room.roll.join({ name, kind })).toThrow(/belongs to another/);
  }
  for (const name of ["ada", "bot"]) room.roll.giveUpOn(name);
  expect(() => room.roll.join({ name: "ada", kind: "program" })).toThrow(/belongs to another/);
  room.roll.join({ name: "bot", kind: "program", holder: "second" });
  room.roll.join({ name: "ada", kind: "person", holder: "new phone" }, true);
  expect([...room.lesson.members.values()].map(({ holder }) => holder)).toEqual(["new phone", "second"]);
});

test("a result that cannot be stored is shown to nobody, and stops the class", async () => {
  const append = ({ type }) => {
    if (type === "settled") throw new Error("the disk is full");
  };
  const { enter, start, bid, room, lesson } = openRoom({}, { lesson: new Lesson(), seed: "s", append });
  enter("ada");
  start();
  bid("ada");
  await expect(room.ended).rejects.toThrow("the disk is full");
  expect(lesson.settled).toEqual([]);
});

test("--set goes to the lecturer's own mechanism, and the built-in ones of the same class run without it", () => {
  const own = [{ name: "mine", decide: () => [] }];
  const { plan } = openRoom({ own, settings: { set: { reserve: 5 } } }).room;
  const setOf = (mechanism, of = plan) => termsOf(of, { mechanism, market: 0, groupSize: 4 }).settings.set;
  expect([setOf("mine"), setOf("exact-vcg")]).toEqual([{ reserve: 5 }, undefined]);
  expect(() => setOf("exact-vcg", { ...plan, own: [] })).toThrow("--set goes with a mechanism of your own");
});
