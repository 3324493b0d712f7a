import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { SHEETS } from "./sheets.js";
import { resultOf } from "./summary.js";
import { openRoom } from "./testing/room.js";

test.each([
  ["Ada", "aDA"],
  ["Zo\u00eb", "Zoe\u0308"],
  ["Strauß", "STRAUSS"],
  ["Sofia", "So\ufb01a"],
  ["ada b", "a\u200bda  b"],
])("%j and %j are one name", (first, second) => {
  const { enter, room, lesson } = openRoom();
  enter(first, "other");
  expect(() => enter(second)).toThrow(/belongs to another/);
  expect(() => room.roll.join({ name: second, kind: "program" })).toThrow(/belongs to another/);
  expect(() => room.roll.rename("other", second)).toThrow(/belongs to another/);
  room.roll.join({ name: second, kind: "person", holder: `hash of ${first}` });
  expect([...lesson.members.keys()]).toEqual([first, "other"]);
});

test("one browser holds one seat, also once it has left or been removed", () => {
  const { enter, room } = openRoom();
  enter("ada");
  const again = () => room.roll.join({ name: "bo", kind: "person", holder: "hash of ada" });
  expect(again).toThrow(/has a seat already, as "ada"/);
  room.roll.leave("ada");
  expect(again).toThrow(/has a seat already/);
  room.roll.remove("ada");
  expect(again).toThrow(/removed/);
});

test("a mended name keeps its results, its seat and its report, and frees the old one", async () => {
  const { enter, start, bid, held, room, lesson } = openRoom();
  enter("adda", "bo");
  for (const count of [1, 2]) {
    start();
    bid("adda", 0.9);
    if (count === 2) room.roll.rename("adda", "Ada");
    bid("bo");
    expect(() => room.roll.rename("bo", "Bob")).toThrow(/being worked out/);
    await held(count);
  }
  expect(
    resultOf(lesson)
      .rows.filter(({ name }) => /^ad/i.test(name))
      .map(({ name }) => name),
  ).toEqual(["Ada", "Ada"]);
  expect(() => room.roll.rename("Ada", "ROBOT 1")).toThrow(/belongs to another/);
  room.roll.join({ name: "adda", kind: "person", holder: "another" });
  expect(lesson.members.size).toBe(3);
});

test("one who leaves is not awaited, and finds the same values on coming back", () => {
  const { enter, start, room, lesson } = openRoom();
  enter("ada", "bo");
  start();
  const { valuation } = lesson.seatOf("ada");
  room.roll.leave("ada");
  expect(room.awaited).toEqual(["bo"]);
  enter("ada");
  expect([room.awaited.length, lesson.seatOf("ada").valuation]).toEqual([2, valuation]);
});

test("a removal can be undone, and the gradebook has a row for everybody", async () => {
  const { enter, start, bid, held, room, lesson } = openRoom();
  enter("ada", "bo", "cy", "di");
  start({ mechanism: "wrapped-midr" });
  room.roll.leave("cy");
  for (const name of ["ada", "bo", "di"]) bid(name, name === "ada" ? 0.62 : 1);
  const { seats } = await held(1);
  for (const name of ["ada", "di"]) room.roll.remove(name);
  start();
  room.roll.restore("ada");
  expect(room.awaited.toSorted()).toEqual(["ada", "bo"]);
  const grades = parse(SHEETS["gradebook.csv"](lesson), { bom: true, columns: true, cast: true });
  const [ada, bo] = ["ada", "bo"].map((name) => seats.find((seat) => seat.name === name).expectedEarnings);
  expect(grades).toMatchObject([
    {
      name: "ada",
      status: "member",
      bids: 1,
      lies: 1,
      expectedEarnings: expect.closeTo(ada, 8),
      expectedRank: ada > bo ? 1 : 2,
    },
    { name: "bo", status: "member", bids: 1, lies: 0 },
    { name: "cy", status: "left", bids: 0, missed: 1, earnings: 0, expectedRank: "" },
    { name: "di", status: "removed", bids: 1, expectedRank: "" },
  ]);
});
