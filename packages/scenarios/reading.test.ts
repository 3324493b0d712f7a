import { expect, test } from "vitest";
import { read } from "./testing/files.js";

function told(name, content, options) {
  const summaries = [];
  const { notes } = read(name, content, { ...options, onSummary: (summary) => summaries.push(summary) });
  return [...summaries, ...notes];
}

test("the summary says how a file was read, and what it lists gets no note", () => {
  const content = "Timestamp,Username,a,b,c,d,e,f,capacity\nt,ada,1,2,,,,,2\nt,ben,2,1,,,,,";
  expect(told("f.csv", content, { weights: [5, 3], supply: 4 })).toEqual([
    `read f.csv as a row for each response to a form and a column for each item
  2 bidders, named by "Username": "ada", "ben"
  6 items: "a", "b", "c", "d" and 2 others
  values: ranks, worth 5, 3 in turn
  limits: 4 units of each item; a capacity of 2, and none for 1 bidder
  left out: the column "Timestamp"`,
  ]);
});

test("a scenario is taken as it stands, and needs no summary", () => {
  expect(told("m.json", '{"items": ["a"]}')).toEqual([]);
});
