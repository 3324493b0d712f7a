import { expect, test } from "vitest";
import { bidsIn, read, refusalOf } from "../../testing/files.js";

const RANKS = { weights: [5, 3] };

test.each([
  ["Student,1st Choice,2nd Choice\nada,11,12\nben,12,"],
  ["Student,1st Choice,2nd Choice\nada,11,12.0\nben,12,"],
  ["Student,Grade,pref_1,pref_2\nada,9,11,12\nben,10,12,-"],
  ["Student,Choice #2,Choice #1\nada,12,11\nben,12,12"],
  ["Student,a,b\nada,11,12\nben,12,", { shape: "choices" }],
  ['voter,ranking\nada,"11, 12"\nben,12'],
  ["voter,ranking\nada,11>12\nben,12"],
  ["voter_id;vote;points\nada;11,12;5,3\nben;12;5", { weights: undefined }],
])("reads items in order (%#)", (content, options) => {
  expect(bidsIn("c.csv", content, { ...RANKS, ...options })).toEqual({ ada: { 11: 5, 12: 3 }, ben: { 12: 5 } });
});

test("choices under headings in another language show by their cells", () => {
  expect(bidsIn("c.csv", "Kind;Erstwunsch;Zweitwunsch\nada;Film;Chor\nben;Chor;", RANKS)).toEqual({
    ada: { Film: 5, Chor: 3 },
    ben: { Chor: 5 },
  });
});

test("items that are called options are ranked, not chosen", () => {
  expect(bidsIn("c.csv", "name,Option 1,Option 2\nada,2,1", RANKS)).toEqual({ ada: { "Option 1": 3, "Option 2": 5 } });
});

test.each([
  ["voter_id;vote\nada;779,792,783\nben;792"],
  ["voter_id;age;vote;sex\nada;34;779,792,783;F\nben;58;792;M"],
  ["vote;voter_id\n779,792,783;ada\n792;ben"],
  ["who,liked\nada,779|792|783\nben,792"],
  ["who,approved\nada,779 792 783\nben,792"],
  [`who,courses\nada,"['779', '792', '783']"\nben,['792']`],
  ["who;x\nada;779,792,783\nben;792", { shape: "lists" }],
  ["who;age;x\nada;34;779,792,783\nben;58;792", { itemColumn: "x" }],
])("each item of a list is worth 1 (%#)", (content, options) => {
  expect(bidsIn("l.csv", content, options)).toEqual({ ada: { 779: 1, 792: 1, 783: 1 }, ben: { 792: 1 } });
});

test("a row of lists is not taken for the header", () => {
  expect(Object.keys(bidsIn("l.csv", "Wähler;vote\nx;1,2,3\ny;2,3,4\nz;4"))).toEqual(["x", "y", "z"]);
});

test("a name may hold a comma where semicolons part the list", () => {
  expect(bidsIn("l.csv", 'name,choices\nada,"Art, modern;Law"\nben,"Art, modern"').ben).toEqual({ "Art, modern": 1 });
});

test("a number that may be a list is a doubt, and a round one is not", () => {
  const { scenario, notes } = read("l.csv", "bidder;x\nada;779,792,783\nben;792");
  expect(scenario.bidders[0].valuation.weights).toEqual({ x: 779792783 });
  expect(notes).toEqual([expect.stringContaining('pass --shape lists --item-column "x"')]);
  expect(read("l.csv", "bidder;house\nada;1,200,000\nben;1,250,000").notes).toEqual([]);
});

test("two spellings of a name are pointed out", () => {
  expect(read("c.csv", "name,First choice\nada,Film\nben,film", RANKS).notes).toEqual([
    expect.stringContaining('"Film" and "film"'),
  ]);
});

test.each([
  ["--weights 2,1. Any beyond", "name,First choice,Second choice\nada,101,102"],
  ["lists 2 items, but 1 value", "voter;vote;points\nada;11,12;5,3\nben;11,12;5"],
  ['--transpose does not apply to the shape "lists"', "a,b\nx,1", { shape: "lists", transpose: true }],
])("refuses with: %s", (message, content, options) => {
  expect(refusalOf("c.csv", content, options)).toContain(message);
});
