import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { root, scratchFolder } from "../../test/helpers/candor.js";
import { ClassFile, readClass } from "./class-file.js";
import { classCsv, resultOf } from "./summary.js";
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
  const file = await ClassFile.open(path);
  onTestFinished(() => file.close());
  return openRoom({}, file);
}

test("a class of version 1 gives its rows, and goes on with its people, its seats and the bids that were in", async () => {
  const path = fileOf(STORED);
  expect(classCsv(resultOf(readClass(path).lesson))).toBe(STORED_CSV);
  const { room, enter, bid, held } = await resume(path);
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect([room.awaited, room.secondsLeft]).toEqual([["b"], 60]);
  expect(() => room.join({ name: "a", kind: "person", holder: "another" })).toThrow(/belongs to another/);
  expect(() => enter("removed")).toThrow(/removed/);
  enter("b");
  bid("b");
  const { seats } = await held(3);
  expect(seats.find(({ name }) => name === "a")).toMatchObject({ truthful: false });
  expect(readClass(path).lesson.settled).toEqual(room.lesson.settled);
});

test("an entry that a crash tore is cut off, and the class goes on from the one before", async () => {
  const path = fileOf(STORED.subarray(0, -50));
  const { enter } = await resume(path);
  enter("newcomer");
  expect([...readClass(path).lesson.members.keys()]).toEqual(["a", "b", "newcomer"]);
});

test.each([
  ["another kind of file", Buffer.from("name,north\n"), /is not a stored class/],
  ["a later version", Buffer.from("candor class 2\n"), /version 2, which needs a later Candor/],
  ["damage in the middle", Buffer.from(STORED.with(2000, STORED[2000] ^ 1)), /is damaged at its entry/],
])("%s is refused, and left as it is", async (_, bytes, message) => {
  const path = fileOf(bytes);
  await expect(ClassFile.open(path)).rejects.toThrow(message);
  expect(readFileSync(path)).toEqual(bytes);
});
