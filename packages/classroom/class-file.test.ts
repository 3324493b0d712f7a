import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, onTestFinished, test } from "vitest";
import { root, scratchFolder } from "../../test/helpers/candor.js";
import { ClassFile, readClass } from "./class-file.js";
import { SHEETS } from "./sheets.js";
import { openRoom } from "./testing/room.js";

// Written by the first release with a classroom, and never again. It has every type of entry, and an open auction.
const STORED = readFileSync(join(root, "test/fixtures/class-v1.candor"));
const STORED_CSV = readFileSync(join(root, "test/fixtures/class-v1.csv"), "utf8");

function fileOf(bytes) {
  const path = join(scratchFolder(), "class.candor");
  writeFileSync(path, bytes);
  return path;
}

async function resume(path) {
  const file = await ClassFile.open(path, "resume");
  onTestFinished(() => file.close());
  return openRoom({}, file);
}

test("a class of version 1 gives its rows, and goes on with its people, its seats and the bids that were in", async () => {
  const path = fileOf(STORED);
  const cellsOf = (csv) => parse(csv, { bom: true, cast: true }).flat();
  expect(cellsOf(SHEETS["class.csv"](readClass(path).lesson))).toEqual(
    cellsOf(STORED_CSV).map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 8) : cell)),
  );
  const { room, enter, bid, held } = await resume(path);
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect([room.awaited, room.secondsLeft]).toEqual([["b"], 60]);
  expect(() => room.roll.join({ name: "a", kind: "person", holder: "another" })).toThrow(/belongs to another/);
  expect(() => enter("removed")).toThrow(/removed/);
  enter("b");
  bid("b");
  const { seats } = await held(3);
  expect(seats.find(({ name }) => name === "a")).toMatchObject({ truthful: false });
  expect(readClass(path).lesson.settled).toEqual(room.lesson.settled);
});

test("a practice, a new name, a departure and a return from removal are all there on resuming", async () => {
  const path = fileOf(STORED);
  const { room, lesson, start, bid, traced } = await resume(path);
  room.callOff();
  room.roll.restore("removed");
  room.roll.rename("a", "Ada");
  room.roll.leave("b");
  start({ isPractice: true });
  bid("Ada", 0.5);
  await room.closeBidding();
  const stored = readClass(path).lesson;
  expect([...stored.members.keys()].sort()).toEqual(["Ada", "removed"]);
  expect([stored.settled.length, stored.last.isPractice, stored.settled]).toEqual([2, true, lesson.settled]);
  const again = openRoom({}, { lesson: stored, seed: readClass(path).header.seed, append() {} });
  expect((await traced("Ada")).length).toBeGreaterThan(40);
  expect(await again.traced("Ada")).toEqual(await traced("Ada"));
});

test("an entry that a crash tore is cut off, and the class goes on from the one before", async () => {
  const path = fileOf(STORED.subarray(0, -50));
  const { enter } = await resume(path);
  enter("newcomer");
  expect([...readClass(path).lesson.members.keys()]).toEqual(["a", "b", "newcomer"]);
});

test.each([
  ["another kind of file", Buffer.from("name,north\n"), /is not the record of a class/],
  ["a later version", Buffer.from("candor class 2\n"), /version 2, which needs a later Candor/],
  ["damage in the middle", Buffer.from(STORED.with(2000, STORED[2000] ^ 1)), /is damaged at its entry/],
])("%s is refused, and left as it is", async (_, bytes, message) => {
  const path = fileOf(bytes);
  await expect(ClassFile.open(path, "resume")).rejects.toThrow(message);
  expect(readFileSync(path)).toEqual(bytes);
});
