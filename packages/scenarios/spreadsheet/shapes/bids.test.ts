import { expect, test } from "vitest";
import { indices } from "#support";
import { bidsIn, read, refusalOf, suppliesOf } from "../../testing/files.js";

const WORDS = { weights: { Yes: 3, maybe: 1 } };
const EASYCHAIR =
  "member #,member name,submission #,bid\n4,Ada,11,yes\n4,Ada,15,Maybe\n9,Ben,11,conflict\n9,Ben,12,no\n";
const HOTCRP = `paper,title,first,last,email,preference,topic_score,conflict
1,"Auctions, again",Ada,Roe,ada@example.org,20,3,
2,Matching,Ada,Roe,ada@example.org,,0,
1,"Auctions, again",Ben,Lind,ben@example.org,50,2,conflict
2,Matching,Ben,Lind,ben@example.org,5X,-2,
3,Voting,Ben,Lind,ben@example.org,-100,0,
`;

test.each([
  ["headings", "bidder,item,value\nada,p,5\nada,q,7\nben,p,8"],
  ["headings in another order", "Score,Paper ID,Reviewer\n5,p,ada\n7,q,ada\n8,p,ben"],
  ["headings in another language", "Bieter;Los;Gebot\nada;p;5,0\nada;q;7\nben;p;8"],
  ["no header, and the item first", "p,ada,5\nq,ada,7\np,ben,8"],
  ["a title", "Spring round\n\nstudent,course,points\nada,p,5\nada,q,7\nben,p,8"],
  ["a row that is repeated", "bidder,item,value\nada,p,5\nada,q,7\nada,p,5\nben,p,8"],
  ["no header, with flags", "5,ada,p\n7,ada,q\n8,ben,p", { headerRow: 0, valueColumn: 1, bidderColumn: "2" }],
  [
    "any headings, with flags",
    "a,b,c,d\n1,p,ada,5\n2,q,ada,7\n3,p,ben,8",
    { itemColumn: "B", bidderColumn: "c", valueColumn: "d" },
  ],
  ["ranks", "student,course,rank\nada,p,3\nada,q,2\nben,p,1", { weights: [8, 7, 5] }],
])("reads a row for each bid with %s", (_, content, options) => {
  expect(bidsIn("b.csv", content, options)).toEqual({ ada: { p: 5, q: 7 }, ben: { p: 8 } });
});

test("without a header, profiles and addresses are the bidders, and otherwise the order is a doubt", () => {
  expect(read("b.csv", "7,~Ada_Roe1,0.5\n8,~Ben_Lind1,1e-3").notes).toEqual([]);
  expect(bidsIn("b.csv", "a@example.org,p,2\nb@example.org,q,3")).toEqual({
    "a@example.org": { p: 2 },
    "b@example.org": { q: 3 },
  });
  expect(bidsIn("b.csv", "p,~A1,Very High\nq,~A1,Low", { weights: { "very high": 2 } })).toEqual({ "~A1": { p: 2 } });
  const numbered = "1,17,0.5\n2,17,0.25\n1,18,0.75";
  expect(read("b.csv", numbered).notes).toEqual([expect.stringContaining("other way round, pass --bidder-column 1")]);
  expect(bidsIn("b.csv", numbered, { bidderColumn: "1" })).toEqual({ 1: { 17: 0.5, 18: 0.75 }, 2: { 17: 0.25 } });
});

test("EasyChair's words take their weights in any letter case, and any other is worth nothing", () => {
  const { scenario, notes } = read("b.csv", EASYCHAIR, WORDS);
  expect(bidsIn("b.csv", EASYCHAIR, WORDS)).toEqual({ Ada: { 11: 3, 15: 1 }, Ben: {} });
  expect(scenario.items.map(({ name }) => name)).toEqual(["11", "15", "12"]);
  expect(notes).toContainEqual(expect.stringContaining('does not name are worth nothing: "no".'));
});

test("an id is the same however its digits are written", () => {
  expect(bidsIn("b.csv", EASYCHAIR.replace("4,Ada,15", "４,Ada,15.0"), WORDS)).toEqual(
    bidsIn("b.csv", EASYCHAIR, WORDS),
  );
});

test("two members of one name stay two", () => {
  expect(bidsIn("b.csv", EASYCHAIR.replace("9,Ben,12,no", "7,Ada,12,yes"), WORDS)).toEqual({
    Ada: { 11: 3, 15: 1 },
    Ben: {},
    "Ada (7)": { 12: 3 },
  });
});

test("HotCRP's conflicts, blanks and negative preferences are worth nothing", () => {
  expect(bidsIn("b.csv", HOTCRP)).toEqual({ "ada@example.org": { 1: 20 }, "ben@example.org": { 2: 5 } });
  expect(read("b.csv", HOTCRP).notes).toContainEqual(expect.stringContaining("1 negative value"));
  expect(Object.keys(bidsIn("b.csv", HOTCRP, { ignore: ["email"] }))).toEqual(["Ada Roe", "Ben Lind"]);
});

test("a conflict overrules a bid in another row, before it or after it", () => {
  expect(bidsIn("b.csv", "bidder,item,bid\nx,a,5\nx,a,conflict\nx,b,Conflict\nx,b,6\nx,c,7")).toEqual({ x: { c: 7 } });
});

test("pairs are worth 1, and columns may hold capacities and supplies", () => {
  expect(bidsIn("b.csv", "student,course\nada,p\nada,q")).toEqual({ ada: { p: 1, q: 1 } });
  const content = "student,course,points,load,seats\nada,p,5,2,30\nada,q,7,,\nben,p,8,1,30";
  const options = { capacityColumn: "load", supplyFrom: "seats", supply: 4 };
  expect(bidsIn("b.csv", content, options)).toEqual({ ada: [{ p: 5, q: 7 }, 2], ben: [{ p: 8 }, 1] });
  expect(suppliesOf(read("b.csv", content, options).scenario)).toEqual({ p: 30, q: 4 });
});

test("a list may have many more rows than there may be bidders", () => {
  const rows = indices(6000).map((bid) => `p${bid % 60},~r${Math.floor(bid / 60)},${bid}`);
  expect(bidsIn("b.csv", rows.join("\n"))["~r99"].p59).toBe(5999);
});

test.each([
  ["such as --weights yes=2,Maybe=1,no=0.", EASYCHAIR],
  ['no cell holds a word of --weights. They hold "yes"', EASYCHAIR, { weights: { ja: 1 } }],
  ["a conflict is always worth nothing", EASYCHAIR, { weights: { yes: 2, conflict: 1 } }],
  ['"yes" is not a rank', EASYCHAIR, { weights: [3, 1] }],
  ["these cells seem to be ranks", "student,course,rank\nada,p,1\nada,q,2"],
  ['line 3, column 2: "x" bids for "a" twice, first in line 2', "bidder,item,bid\nx,a,1\nx,a,2"],
  ["line 3, column 2: the item has no name", "bidder,item,bid\nx,a,1\nx,,2"],
  ['"x" has another "capacity" in line 2', "bidder,item,bid,capacity\nx,a,1,2\nx,b,2,3"],
  [
    '--value-column names "worth", which is none of "bidder", "item", "bid"',
    "bidder,item,bid\nx,a,1",
    { valueColumn: "worth" },
  ],
  [
    "line 1001: too many bidders",
    indices(1001)
      .map((n) => `p,~r${n},1`)
      .join("\n"),
  ],
  [
    "line 4097, column 1: too many items",
    indices(4097)
      .map((n) => `p${n},~r,1`)
      .join("\n"),
  ],
])("refuses with: %s", (message, content, options) => {
  expect(refusalOf("b.csv", content, options)).toContain(message);
});
