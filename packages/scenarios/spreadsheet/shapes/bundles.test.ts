import { expect, test } from "vitest";
import { bidsIn, refusalOf } from "../../testing/files.js";

test.each([
  ["Bidder,Bid,A,B\nada,9,1,1\nben,5,0,1\nada,4,1,0"],
  ["Round,Company,Package,A,B,Amount (EUR)\n1,ada,P1,x,x,9\n1,ben,P2,,x,5\n1,ada,P3,x,,4"],
  ["Bidder,Bid,A,B\nada,9,1,1\nben,5,0,1\nada,4,1,0\nTotal,18,2,2"],
  ["bidder,bundle,value\nada,A+B,9\nben,B,5\nada,A,4"],
  ['bidder,items,price\nada,"{A, B}",9\nben,{B},5\nada,{A},4'],
  ["Bieter,Gebot,A,B\nada,9,1,1\nben,5,0,1\nada,4,1,0", { valueColumn: "Gebot" }],
])("a bidder's rows are bids that exclude each other (%#)", (content, options) => {
  expect(bidsIn("b.csv", content, options)).toEqual({ ada: ["A+B: 9", "A: 4"], ben: ["B: 5"] });
});

test("without names, each bid has a bidder of its own", () => {
  expect(bidsIn("b.csv", "A,B,Bid\n1,1,9\n1,0,4")).toEqual({ "bidder-1": ["A+B: 9"], "bidder-2": ["A: 4"] });
});

test.each([
  ['"A" must be 1 or 0, not "2"', "Bidder,Bid,A,B\nada,9,2,1", { shape: "bundles" }],
  ['--capacity does not apply to the shape "bundles"', "Bidder,Bid,A,B\nada,9,1,1", { capacity: 1 }],
])("refuses with: %s", (message, content, options) => {
  expect(refusalOf("b.csv", content, options)).toContain(message);
});
