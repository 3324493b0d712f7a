import { Writable } from "node:stream";
import { expect, onTestFinished, test, vi } from "vitest";
import { Feed } from "./feed.js";

test("a slow viewer skips to the latest view, and then hears nothing until something changes", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  let stage = "lobby";
  let finishReading = () => {};
  const stages = [];
  const viewer = new Writable({
    highWaterMark: 1,
    write(line, _, done) {
      stages.push(JSON.parse(line).stage);
      finishReading = done;
    },
  });
  const feed = new Feed(
    () => ({ stage }),
    (_, view) => JSON.stringify(view),
  );
  feed.add(viewer);
  for (stage of ["learning", "search", "finished"]) {
    feed.changed();
    await vi.runAllTimersAsync();
  }
  expect(stages).toEqual(["lobby"]);
  for (let line = 0; line < 2; line++) {
    finishReading();
    await vi.runAllTimersAsync();
  }
  expect(stages).toEqual(["lobby", "finished"]);
});
