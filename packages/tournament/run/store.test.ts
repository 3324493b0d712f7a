import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { scratchFolder } from "../../../test/helpers/candor.js";
import { plan, thisThread } from "../testing/play.js";
import { runTournament } from "./run-tournament.js";
import { openSeriesStore, readTournamentRecord, storedParticulars } from "./store.js";

const request = { mechanisms: ["greedy-first-price"], strategies: ["noisy", "learning"] };
const SERIES_A_REPEAT = 5;

async function playInto(tournament, options, onNote) {
  const [store, play] = [await openSeriesStore(tournament, options, onNote), vi.fn(thisThread.play)];
  const result = await runTournament(tournament, { runner: { ...thisThread, play }, store }).finally(store.close);
  return { result, played: play.mock.calls.length };
}

async function recorded() {
  const [tournament, record] = [await plan(request), join(scratchFolder(), "record.jsonl")];
  const { result } = await playInto(tournament, { record });
  const resume = (text, onNote) => {
    writeFileSync(record, text);
    return playInto(tournament, { record, resume: true }, onNote);
  };
  return { tournament, record, result, resume, text: readFileSync(record, "utf8") };
}

test("a record resumes wherever it was cut, and only what is missing is played", async () => {
  const { record, result, resume, text } = await recorded();
  expect(await resume(text.slice(0, -20))).toEqual({ result, played: 1 });
  expect(readFileSync(record, "utf8")).toBe(text);
  expect(storedParticulars({ record, resume: true })).toEqual({ seed: "s", agents: [] });
  expect(await resume(text.split("\n").toSpliced(2, 1).join("\n"))).toEqual({ result, played: 1 });
  for (const length of [0, 5, 100]) {
    expect(await resume(text.slice(0, length))).toEqual({ result, played: 2 * SERIES_A_REPEAT });
  }
});

test("a record is never overwritten, nor resumed by another tournament", async () => {
  const { tournament, record, text } = await recorded();
  const other = await plan({ ...request, rounds: 3, seed: "t" });
  await expect(openSeriesStore(tournament, { record })).rejects.toThrow("exists already");
  await expect(openSeriesStore(other, { record, resume: true })).rejects.toThrow("What differs: seed, rounds.");
  expect(readFileSync(record, "utf8")).toBe(text);
});

test("a lie is never measured against another engine's truth", async () => {
  const { record, result, resume, text } = await recorded();
  // As the first releases wrote it, by an engine under which everybody earns more.
  const lines = text
    .trim()
    .split("\n")
    .map((line) => {
      const { checksum, engine, ...fields } = JSON.parse(line);
      for (const match of fields.matches ?? []) match.utilities = match.utilities.map((utility) => utility + 1024);
      return `${JSON.stringify(fields)}\n`;
    });
  const gainsOf = ({ standings }) => standings.map(({ gain }) => expect.closeTo(gain, 9));
  for (const kept of [2, SERIES_A_REPEAT, SERIES_A_REPEAT + 2]) {
    const onNote = vi.fn();
    const resumed = await resume(lines.slice(0, 1 + kept).join(""), onNote);
    expect(resumed.result.standings.map(({ gain }) => gain)).toEqual(gainsOf(result));
    expect(resumed.played).toBe((kept < SERIES_A_REPEAT ? 2 : 1) * SERIES_A_REPEAT);
    expect(onNote.mock.calls).toEqual([[expect.stringContaining("another version")]]);
  }

  // Cut short again, after the first series of the repeat that is played anew.
  const begun = readFileSync(record, "utf8").split(/(?<=\n)/);
  writeFileSync(record, begun.slice(0, SERIES_A_REPEAT + 4).join(""));
  expect(readTournamentRecord(record).played.size).toBe(SERIES_A_REPEAT + 1);
});

test.each([
  ["line 2 is damaged", (text) => text.replace(/"welfare":(\d)/, '"welfare":1$1')],
  ["line 2 is damaged", (text) => text.replace('{"series"', "{series")],
  ["line 11 is damaged", (text) => text.replace(/,"checksum":"\w+"}\n$/, "}\n")],
  ["line 2 is damaged", (text) => text.replace(/,"checksum":"\w+"/g, "")],
  ["first line is damaged", (text) => text.replace('"seed":"s"', '"seed":"t"')],
  ["first line is damaged", (text) => text.replaceAll("\n", "\r")],
  ["has version 2", () => '{"format":"candor-tournament","version":2}\n'],
  ["no tournament's record", () => "notes\nwithout a last newline"],
  ["no tournament's record", () => "notes"],
])("a file of which %j is true is refused and left as it is", async (message, damage) => {
  const { record, resume, text } = await recorded();
  await expect(resume(damage(text))).rejects.toThrow(message);
  expect(readFileSync(record, "utf8")).toBe(damage(text));
});
