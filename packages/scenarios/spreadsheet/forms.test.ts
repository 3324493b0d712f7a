import { describe, expect, test } from "vitest";
import { bidsIn, read, refusalOf } from "../testing/files.js";

const RANKS = { weights: [5, 3] };
const GOOGLE = "Timestamp,Email Address";
const MICROSOFT = "ID,Start time,Completion time,Email,Name,Last modified time";
const google = (questions, ada, ben) =>
  `${GOOGLE},${questions}\n3/2/2026 9:14:07,ada,${ada}\n3/2/2026 9:31:55,ben,${ben}\n`;
const microsoft = (questions, ada, ben) =>
  `${MICROSOFT},${questions}\n1,3/2/26 9:14:07,3/2/26 9:15:00,a@example.org,ada,,${ada}\n2,3/2/26 9:30:00,3/2/26 9:31:55,b@example.org,ben,,${ben}\n`;
const itemsIn = (content, options) => read("f.csv", content, options).scenario.items.map(({ name }) => name);

const ANSWERS = [
  ["numbers", ["Art,Law", "5,3", ",5"]],
  ["numbers and a remark", ["Art,Law,Anything else?", '5,3,"No, thanks"', ",5,"]],
  ["a grid of ranks", ["Rank them [Art],Rank them [Law],Year", "1,2,3", ",1,2"], RANKS],
  ["ranks in words", ["Art,Law", "1st choice,Second choice", "Not interested,1 (best)"], RANKS],
  ["words", ["Art,Law,Why?", "Eager,Willing,I paint", "No,eager,"], { weights: { eager: 5, willing: 3 } }],
  ["choices", ["First choice,Why is it your first choice?,2nd choice", "Art,I paint,Law", "Law,,None"], RANKS],
  ["a grid of choices", ["Pick [Choice 2],Pick [Choice 1]", "Law,Art", ",Law"], RANKS],
  ["a ranking in one cell", ["Put the courses in order", "Art;Law;", "Law;"], RANKS],
];

describe.each([
  ["Google", google],
  ["Microsoft", microsoft],
])("%s Forms", (_, form) => {
  test.each(ANSWERS)("reads %s", (_, answers, options = {}) => {
    expect(bidsIn("f.csv", form(...answers), options)).toEqual({ ada: { Art: 5, Law: 3 }, ben: { Law: 5 } });
    expect(itemsIn(form(...answers), options)).toEqual(["Art", "Law"]);
  });
});

test("an item that everyone refuses, or nobody answers for, is still on sale", () => {
  expect(itemsIn(google("Mon,Tue,Wed", "Yes,Unavailable,", "Yes,Unavailable,"), { weights: { yes: 1 } })).toEqual([
    "Mon",
    "Tue",
    "Wed",
  ]);
});

test("numbers beside a column of names keep their whole headings, as in any other matrix", () => {
  expect(itemsIn("Timestamp,Name,Bid [a],Bid [b]\n3/2/2026 9:14:07,x,10,1")).toEqual(["Bid [a]", "Bid [b]"]);
});

test.each([
  ["the file's order", "3/2/2026 9:00:00", "3/2/2026 10:00:00", 2],
  ["the file's order, where the day and the month could change places", "3/2/2026 9:00:00", "2/3/2026 9:00:00", 2],
  ["the time, in a file that was sorted", "2026/03/02 1:00:00 PM EST", "2026/03/02 11:00:00 AM EST", 1],
  ["the date, in a file that was sorted", "14.03.2026 09:00:00", "13.03.2026 09:00:00", 1],
])("a person's last response goes by %s", (_, first, second, value) => {
  const content = `${GOOGLE},a\n${first},x@example.org,1\n${second},X@example.org,2`;
  expect(bidsIn("f.csv", content)).toEqual({ "x@example.org": { a: value } });
  expect(read("f.csv", content).notes).toContain(
    `f.csv: of several responses, only the last counts: "x@example.org" (line ${value + 1}).`,
  );
});

test.each([
  ["Timestamp,Your name,a\n1/1/2026 9:00:00,x,1\n1/1/2026 9:00:01,y,2", ["x", "y"]],
  ["Timestamp,a\n1/1/2026 9:00:00,1\n1/1/2026 9:00:01,2", ["bidder-1", "bidder-2"]],
  ["Sygnatura,Adres,a\n2026-01-01 09:00:00,x@example.org,1", ["x@example.org"]],
  [`${MICROSOFT},a\n1,t,t,anonymous,,,1\n2,t,t,anonymous,,,2`, ["bidder-1", "bidder-2"]],
  [`${MICROSOFT},Name2,Full name,a\n1,t,t,anonymous,,,z,x,1\n2,t,t,anonymous,,,z,y,2`, ["x", "y"]],
  [`${MICROSOFT},a\n1,t,t,p@example.org,x,,1\n2,t,t,q@example.org,x,,2`, ["x", "x (q@example.org)"]],
  ["Timestamp,Email,Name,a\nt,p@example.org,x,1\nt,p@example.org,y,2", ["x", "y"]],
])("names the respondents (%#)", (content, names) => {
  expect(Object.keys(bidsIn("f.csv", content))).toEqual(names);
});

test("a survey tool's own columns and rows of headings are left out", () => {
  const content = `StartDate,Status,Progress,Duration (in seconds),ResponseId,RecipientEmail,Q1_1,Q1_2
Start Date,Response Type,Progress,Duration (in seconds),Response ID,Recipient Email,Art,Law
"{""ImportId"":""startDate""}",s,p,d,r,e,q,q
2026-03-02 09:14:07,0,100,212,R_1,,7,4`;
  for (const text of [content, content.replace("(in seconds)", "（in seconds）")]) {
    expect(bidsIn("f.csv", text)).toEqual({ R_1: { Q1_1: 7, Q1_2: 4 } });
  }
});

test("a question may hold the capacity", () => {
  const content = google("Bid [a],Bid [b],How many courses?", "5,3,2", "4,,1");
  expect(read("f.csv", content).notes).toContainEqual(
    expect.stringContaining('pass --capacity-column "How many courses?"'),
  );
  expect(bidsIn("f.csv", content, { capacityColumn: 5 })).toEqual({ ada: [{ a: 5, b: 3 }, 2], ben: [{ a: 4 }, 1] });
});

test("ranks are never taken for values without a word", () => {
  expect(refusalOf("f.csv", google("Rank [a],Rank [b]", "1,2", "1,1"))).toMatch(/seem to be ranks.*--weights 2,1\./);
  expect(refusalOf("f.csv", google("a,b", "1st,2nd", "2nd,1st"))).toMatch(/look like ranks.*--weights 2,1\./);
  expect(refusalOf("f.csv", microsoft("Courses", "a;b;", "b;a;"))).toMatch(/seem to be rankings.*--weights 2,1\./);
  const doubt = expect.stringMatching(/look like ranks.*--weights 2,1\./);
  expect(read("f.csv", google("a,b", "1,2", "2,1")).notes).toContainEqual(doubt);
  expect(read("f.csv", google("Rank [a],Rank [b]", "1,2", "1,1"), { shape: "matrix" }).notes).toContainEqual(doubt);
});
