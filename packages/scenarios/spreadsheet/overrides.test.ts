import { expect, test } from "vitest";
import { bidsIn, read, refusalOf, suppliesOf } from "../testing/files.js";

test.each([
  ["Item,ada,ben\na,1,2\nb,7,"],
  ["Items/Bidders,ada,ben\na,1,2\nb,7,"],
  ["Course \\ Student,ada,ben\na,1,2\nb,7,"],
  [",ada,ben,supply\na,1,2,1\nb,7,,1"],
  ["Course,Title,ada,ben,Total\na,Art,1,2,3\nb,Law,7,,7", { transpose: true }],
  ["No.,Code,ada,ben\n5,a,1,2\n6,b,7,", { itemColumn: "Code", ignore: ["No."] }],
  ["ada,ben,Course\n1,2,a\n7,,b", { transpose: true }],
  ["name,a,b\nada,2.0,1e0\nben,３,", { weights: [7, 1, 2] }],
  ["Item,a,b\nada,1,7\nben,2,", { transpose: false }],
  ["bidder,x,a,y,b\nada,9,1,9,7\nlate,1,1,1,1\nben,9,2,9,", { ignore: ["x,4", "Late"] }],
  ["id,name,a,b\n17,ada,1,7\n4,ben,2,", { bidderColumn: "name" }],
  ["Spring,of,2026,x\nwho is it,a,b\nada,1,7\nben,2,", { headerRow: 2 }],
  ["bidder:a:b\nada:1:7\nben:2:", { delimiter: ":" }],
  ["TA,a,b\nada,ok,good\n\nben,fine,no", { weights: { ok: 1, fine: 2, good: 7 } }],
  ["Helfer,a,b\n\nada,ok,good\n\nben,fine,no", { weights: { ok: 1, fine: 2, good: 7 } }],
])("reads the same bids from any layout (%#)", (content, options) => {
  expect(bidsIn("m.csv", content, options)).toEqual({ ada: { a: 1, b: 7 }, ben: { a: 2 } });
});

test("capacities and supplies may have any name, and either direction", () => {
  const [bids, supplies] = [{ ada: [{ a: 1, b: 7 }, 2] }, { a: 30, b: 1 }];
  for (const [content, options] of [
    ["name,a,b,n\nada,1,7,2\nroom,30,,", { capacityColumn: "n", supplyFrom: "room" }],
    ["Course,ada,room\na,1,30\nb,7,\nn,2,", { capacityColumn: "n", supplyFrom: "room", transpose: true }],
    ["Item,Capacity,ada\na,30,1\nb,,7\ncapacity,,2", {}],
  ]) {
    expect(bidsIn("m.csv", content, options)).toEqual(bids);
    expect(suppliesOf(read("m.csv", content, options).scenario)).toEqual(supplies);
  }
});

test("what would be left out can be kept", () => {
  const content = "bidder,Total,Student ID\nMean,1,2";
  expect(bidsIn("m.csv", content, { keep: ["total", 3, "Mean"] })).toEqual({ Mean: { Total: 1, "Student ID": 2 } });
});

test("bidders need no names, and items may have numbers for names", () => {
  expect(bidsIn("m.csv", "a,b\n5,7", { bidderColumn: "0" })).toEqual({ "bidder-1": { a: 5, b: 7 } });
  expect(bidsIn("m.csv", "Bieter,101,205\nx,5,7", { headerRow: 1 })).toEqual({ x: { 101: 5, 205: 7 } });
});

test.each([
  ["name,slots,a\nx,1,5", '--capacity-column "slots"'],
  ["name,max_load,a\nx,1,5", '--capacity-column "max_load"'],
  ["name,Duration,a\nx,212,5", '--ignore "Duration"'],
  ["voter,vote\nx,311", "--shape lists"],
  ["Paper ID,ada,ben\np1,4,5", "--transpose"],
  ["name,a\nx,5\nSeats,30", '--supply-from "Seats"'],
  ["Bidder,Bid,a,b\nx,90,2,1", "--shape bundles"],
  ["name,Choice 1,Choice 2\nx,101,102", "--shape choices"],
])("a doubt names its flag (%#)", (content, flag) => {
  expect(read("m.csv", content).notes).toEqual([expect.stringContaining(flag)]);
});

test.each([
  ['line 3, column 2: bidder "ada" > item "b": "?" is not a number', "Item,ada,ben\na,1,2\nb,?,3"],
  ['line 1, column 3: duplicate name: the bidder "ada" is here twice, first in column 2', "Item,ada,ada\na,1,2"],
  [
    '--ignore names "nort", but no column or row does. Did you mean "north"?',
    "bidder,north\nx,1",
    { ignore: ["nort"] },
  ],
  ['--supply-from names "seats", but no row does', "bidder,a\nx,1", { supplyFrom: "seats" }],
  ["--header-row is 9, but no row starts there", "bidder,a\nx,1", { headerRow: 9 }],
  ["this is a CSV file, to which --sheet does not apply", "bidder,a\nx,1", { sheet: 1 }],
  ["weights > yes: must be a number", "bidder,a\nx,yes", { weights: { yes: -1 } }],
])("refuses with: %s", (message, content, options) => {
  expect(refusalOf("m.csv", content, options)).toContain(message);
});
