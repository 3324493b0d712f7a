import { expect, onTestFinished, test, vi } from "vitest";
import { indices } from "#support";
import { Lesson } from "./lesson.js";
import { nextChoice } from "./plan.js";
import { classCsv, resultOf } from "./summary.js";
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

test("one person alone gets first price three times and then ours, until the lecturer chooses otherwise", async () => {
  const { enter, start, bid, held, room, lesson } = openRoom();
  enter("ada");
  for (const count of [1, 2, 3, 4, 5]) {
    start(count === 5 ? { mechanism: "exact-vcg", market: 1, groupSize: 3 } : {});
    bid("ada");
    await held(count);
  }
  expect(lesson.settled.map(({ mechanism }) => mechanism).slice(2, 4)).toEqual(["greedy-first-price", "wrapped-midr"]);
  expect(nextChoice(room.plan, lesson)).toEqual({ mechanism: "exact-vcg", market: 1, groupSize: 3 });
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

test("a removed bidder is not waited for, leaves the leaderboard but not the CSV, and cannot come back", async () => {
  const { enter, start, bid, held, room, lesson } = openRoom();
  enter("ada", "=rude()");
  start();
  for (const name of room.awaited) bid(name);
  await held(1);
  start();
  bid("ada");
  room.remove("=rude()");
  await held(2);
  expect(resultOf(lesson).standings.map(({ name }) => name)).toEqual(["ada"]);
  expect(classCsv(resultOf(lesson)).match(/"'=rude\(\)"/g)).toHaveLength(1);
  expect(() => enter("=rude()")).toThrow(/removed/);
});

test("a name stays with its secret or its token, and a program's is freed once it has gone", () => {
  const { enter, room } = openRoom();
  enter("ada");
  room.join({ name: "bot", kind: "program", holder: "first" });
  for (const [name, kind] of [
    ["ada", "person"],
    ["ada", "program"],
    ["bot", "program"],
    ["robot 2", "person"],
  ]) {
    expect(() => room.join({ name, kind })).toThrow(/belongs to another/);
  }
  for (const name of ["ada", "bot"]) room.giveUpOn(name);
  expect(() => room.join({ name: "ada", kind: "program" })).toThrow(/belongs to another/);
  room.join({ name: "bot", kind: "program", holder: "second" });
  room.join({ name: "ada", kind: "person", holder: "new phone" }, true);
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
