import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readFrames, sealFrames } from "#log";
import { decode, encode, unpackValues } from "#protocol";
import { sum } from "#support";
import { scratchFolder } from "../../../test/helpers/candor.js";
import { Question } from "../conduct/question.js";
import { SIGNATURE } from "../record/entries.js";
import { resultAmong } from "./host.js";
import { ada, bob } from "./market.js";

export const recordPath = () => join(scratchFolder(), "auction.candor");

export async function recorded() {
  const record = recordPath();
  const result = await resultAmong([ada, bob], { record });
  return { record, result, bytes: readFileSync(record) };
}

export const entriesOf = (path) =>
  readFrames(path, readFileSync(path), SIGNATURE, "an auction").payloads.map((payload) => decode(payload));

/** Changes a record's entries and mends its checksums, as a forger would. */
export function forge(path, change) {
  const entries = entriesOf(path);
  change(entries);
  const frames = [];
  for (const entry of entries) frames.push(sealFrames(SIGNATURE)(encode(entry), frames.at(-1)));
  writeFileSync(path, Buffer.concat(frames.map(({ bytes }) => bytes)));
}

/** How many answers a record holds, however early it breaks off. The value that a split row repeats counts once. */
export function storedValues(path) {
  const entries = entriesOf(path);
  const questions = [];
  for (const { bidders = [], queries, values } of entries) {
    for (const [index, bidder] of bidders.entries()) {
      questions[bidder] ??= [];
      const isFirstPiece = typeof queries[index] !== "number";
      if (isFirstPiece) questions[bidder].push(new Question(queries[index]));
      questions[bidder].at(isFirstPiece ? -1 : queries[index]).accept(unpackValues(values[index]));
    }
  }
  return sum(questions.flat().map(({ filled }) => filled));
}
