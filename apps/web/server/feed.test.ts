import { Writable } from "node:stream";
import { expect, onTestFinished, test, vi } from "vitest";
import { feedOf, Viewers } from "./feed.js";

test("a slow viewer skips to the latest view, and then hears only beats until something changes", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  let stage = "lobby";
  let finishReading = () => {};
  const stages = [];
  const viewer = new Writable({
    highWaterMark: 1,
    write(line, _, done) {
      stages.push(`${line}` === "\n" ? "beat" : JSON.parse(line).stage);
      finishReading = done;
    },
  });
  const viewers = new Viewers();
  viewers.add(
    viewer,
    feedOf(() => ({ stage })),
  );
  for (stage of ["learning", "search", "finished"]) {
    viewers.changed();
    await vi.advanceTimersByTimeAsync(100);
  }
  expect(stages).toEqual(["lobby"]);
  for (let line = 0; line < 2; line++) {
    finishReading();
    await vi.advanceTimersByTimeAsync(100);
  }
  expect(stages).toEqual(["lobby", "finished"]);
  await vi.advanceTimersByTimeAsync(3000);
  expect(stages).toEqual(["lobby", "finished", "beat"]);
});
