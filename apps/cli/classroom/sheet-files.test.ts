import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { openRoom } from "../../../packages/classroom/testing/room.js";
import { scratchFolder } from "../../../test/helpers/candor.js";
import { SheetFiles } from "./sheet-files.js";

test("a second class keeps the first one's rows, a resumed one makes no copy, and no table shows rounding", async () => {
  const notes = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => notes.mockRestore());
  const folder = scratchFolder();
  const flags = { csv: join(folder, "a.csv"), bidsCsv: join(folder, "b.csv"), gradebook: join(folder, "g.csv") };
  const files = () =>
    Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
  const teach = async (name, auctions) => {
    const { enter, start, bid, held, lesson } = openRoom();
    enter(name);
    for (let count = 1; count <= auctions; count++) {
      const resumed = new SheetFiles(lesson, flags);
      start();
      bid(name, 1.1);
      await held(count);
      expect(resumed.write()).toEqual([]);
    }
    new SheetFiles(lesson, flags).write();
  };
  await teach("ada", 2);
  const first = files();
  expect(Object.values(first).join()).not.toMatch(/\.\d{3}/);
  await teach("bo", 0);
  expect([Object.keys(first), files()]).toEqual([["a.csv", "b.csv", "g.csv"], first]);
  await teach("cy", 2);
  const own = expect.stringContaining("cy,");
  expect(files()).toEqual({
    ...{ "a.csv": own, "b.csv": own, "g.csv": own },
    ...{ "a-1.csv": first["a.csv"], "b-1.csv": first["b.csv"], "g-1.csv": first["g.csv"] },
  });
  expect(notes).toHaveBeenCalledTimes(3);
});
