import fc from "fast-check";
import { expect, test } from "vitest";
import { indices } from "#support";
import { read, refusalOf } from "../../testing/files.js";

const CLEAN = "bidder,north,café,capacity\nada,1234.5,6,1\nben,,7,2\ncy,3,0,\nsupply,,2,\n";
const EUROPEAN = CLEAN.replaceAll(",", ";").replace("1234.5", "1.234,50");
const MARKET = {
  items: [
    { name: "north", supply: 1 },
    { name: "café", supply: 2 },
  ],
  bidders: [
    { name: "ada", valuation: { kind: "unit-demand", weights: { north: 1234.5, café: 6 } } },
    { name: "ben", valuation: { kind: "uniform", capacity: 2, weights: { café: 7 } } },
    { name: "cy", valuation: { kind: "additive", weights: { north: 3 } } },
  ],
};

const eachLine = (text, change) => text.trimEnd().split("\n").map(change).join("\n");
const withColumn = (...cells) => eachLine(CLEAN, (line, index) => `${line},${cells[index] ?? ""}`);
const firstValue = (text, options) => read("b.csv", text, options).scenario.bidders[0].valuation.weights.a;

test.each([
  ["a clean file", CLEAN],
  ["tabs", CLEAN.replaceAll(",", "\t")],
  ["Excel's Unicode text", Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t").replaceAll("\n", "\r\n")}`, "utf16le")],
  ["semicolons and decimal commas", EUROPEAN],
  ["a declared separator", `sep=;\n${EUROPEAN}`],
  ["currency and thousands", CLEAN.replace("1234.5", '"$1,234.50"').replace(",0,", ", $ -  ,")],
  ["quotes and spaces everywhere", eachLine(CLEAN, (line) => ` "${line.replaceAll(",", ' " , "')}" `)],
  ["tabs after commas", CLEAN.replaceAll(",", ",\t")],
  ["blank rows", `\n,,,\n${CLEAN.replace("ben", "  \n,,,\nben")},,,\n\n`],
  ["more blank rows than there may be bidders", CLEAN.replace("ben", `${",,,\n\u200b,,,\n".repeat(1100)}ben`)],
  ["many blank rows above semicolons", `${";;;\n".repeat(60)}${EUROPEAN}`],
  ["blank columns", eachLine(CLEAN, (line) => `,${line},,`)],
  ["a blank corner", CLEAN.replace("bidder", "")],
  ["a blank corner between tabs", CLEAN.replace("bidder", "").replaceAll(",", "\t")],
  ["a corner in another language", CLEAN.replace("bidder", "Bieter")],
  ["keywords in another case", CLEAN.replace("capacity", " Capacity").replace("supply", "SUPPLY:")],
  ["names in the last column", eachLine(CLEAN, (line) => line.replace(/^(\w+),(.*)/, "$2,$1"))],
  ["quoted cells between tabs", eachLine(CLEAN, (line) => line.replace(/[^,]+/g, '"$&"').replaceAll(",", "\t"))],
  ["keywords with a remark", CLEAN.replace("capacity", "Capacity (items)").replace("supply", "Supply (units)")],
  ["a corner that names both directions", eachLine(CLEAN, (line) => line.replace("bidder", "Bidder \\ Item"))],
  [
    "students in the last column",
    eachLine(CLEAN.replace("bidder", "Student"), (line) => line.replace(/^(\w+),(.*)/, "$2,$1")),
  ],
  ["supplies first", CLEAN.replace("supply,,2,\n", "").replace("ada", "supply,,2\nada")],
])("reads %s", (_, content) => {
  expect(read("b.csv", content)).toEqual({ scenario: MARKET, notes: [] });
});

test.each([
  ["a title", `Spring auction\n\n${CLEAN}`, "line 3: took this for the header"],
  ["a title with a comma, above semicolons", `Bids, 2024;;;\n${EUROPEAN}`, "left out the 1 row above it"],
  ["details of the export", `Name,Spring\nRows,3\n${CLEAN.replace("bidder", "")}`, "left out the 2 rows above it"],
  ["group names above the header", `,Regions,,\n${CLEAN}`, "line 2: took this for the header"],
  [
    "a title as broad as the header",
    `Bids, spring, room 4, final\n\n${CLEAN.replace("bidder", "Bieter")}`,
    "line 3: took this for the header",
  ],
  ["a data frame's index", eachLine(CLEAN, (line, row) => `${row === 0 ? "" : row - 1},${line}`), "left out column 1"],
  ["numbered rows", eachLine(CLEAN, (line, row) => `${row || "No."},${line}`), 'left out the column "No."'],
  ["ids beside the names", eachLine(CLEAN, (line, row) => `${row || "ID"},${line}`), 'left out the column "ID"'],
  ["a footer", `${CLEAN}\nSource: a survey, in spring`, "line 7: left out 1 row with a remark"],
  ["a comment", CLEAN.replace("ben", "# came late\nben"), "line 3: left out 1 row with a remark"],
  ["a longer name for totals", `${CLEAN}Total bids,1237.5,13,\n`, "which holds totals"],
  ["a row of totals", `${CLEAN}Total,1237.5,13,\n`, "which holds totals"],
  ["a column of totals", withColumn("Total", 1240.5, 7, 3), 'left out the column "Total"'],
  ["totals with a unit", withColumn("Total (points)", 1240.5, 7, 3), 'left out the column "Total (points)"'],
  ["totals first", CLEAN.replace("ada", "Total bids (EUR),1237.5,13,\nada"), "which holds totals"],
  ["a row of averages", `${CLEAN}Avg,412.5,4.3,`, "which holds averages"],
  ["a row of medians", `${CLEAN}Median bid,3,6,`, "which holds averages"],
  ["a column of averages", withColumn("Average bid", 620.25, 7, 1.5), '"Average bid", which holds averages'],
  ["ids after the names", withColumn("Student ID", 20231234, 20239876, 7), 'left out the column "Student ID"'],
  [
    "ids before the names",
    eachLine(CLEAN, (line, row) => `${row ? 4711 * row : "Student number"},${line}`),
    'left out the column "Student number"',
  ],
  ["phone numbers", withColumn("Phone", "+44 123 456", 5551234567), 'left out the column "Phone"'],
  ["a column of remarks", withColumn("Notes", "late"), 'left out the column "Notes"'],
  ["a short row", CLEAN.replace("cy,3,0,", "cy,3"), "line 4: this row is shorter"],
  [
    "windows-1252 with euro signs",
    Buffer.from(EUROPEAN.replace(",50", ",50\xa0\x80"), "latin1"),
    "read as windows-1252",
  ],
])("reads %s, and says so", (_, content, note) => {
  expect(read("b.csv", content)).toEqual({ scenario: MARKET, notes: [expect.stringContaining(note)] });
});

test.each([
  [CLEAN.replace("capacity", "capcity"), 'line 1: took "capcity" for an item. If it is how many'],
  [CLEAN.replace("capacity", "Max courses"), 'line 1: took "Max courses" for an item'],
  [CLEAN.replace("capacity", "Number of items"), 'line 1: took "Number of items" for an item'],
  [`${CLEAN}Reserve price,5,5,`, 'line 6: took "Reserve price" for a bidder. If it is none'],
  [CLEAN.replace("ben", "# ben"), 'line 3: took "# ben" for a bidder'],
  ["| bidder | a |\n|---|---|\n| x | 1 |", 'line 2: took "---" for a bidder'],
  ["bidder,a,b\nx,1,2\n\nSupply,,\na,2,\nb,7,", "line 4: this supply row is blank, and those after it were taken"],
  [CLEAN.replace("capacity", "Kapazität"), 'line 1: took "Kapazität" for an item'],
  [`${CLEAN}Razem,1237.5,13,`, 'line 6: took "Razem" for a bidder, though it is the sum of the others'],
  ["bidder,a,b,Razem\nx,1,2,3\ny,4,,4", 'line 1: took "Razem" for an item, though it is the sum of the others'],
  ["bidder,a,b\nx,1,\ny,4,\nRazem,5,0", 'line 4: took "Razem" for a bidder, though it is the sum'],
  ["bidder,a,b\nRazem,5,3\nx,1,1\ny,4,2", 'line 2: took "Razem" for a bidder, though it is the sum'],
  [",a,b\nBuyer,6,10\nben,8,7", 'line 2: took "Buyer" for a bidder. If this is the header'],
  ["Course/Student,ada,ben\nAlgebra,1,2", 'line 1: took the rows under "Course/Student" for bidders'],
  ["Product,ada,ben\nTea,1,2", 'line 1: took the rows under "Product" for bidders'],
  ["bidder,lot,Gebot\nada,101,2", 'line 1: took "lot" for an item'],
  ["bidder,a,b\nx,1,200,\ny,2,300,", 'line 2: every row is longer than the header. Took "1,200" for two values'],
  ["bidder,a,b,capacity\nx,50¢,0,1\ny,,75¢,2", "line 2: took ¢ for the unit of all values"],
  ["bidder,a\nx,1.200", 'line 2: read "1.200" as 1.2. If it is 1200, pass --decimal comma'],
  ["bidder,a\nx,1.200 €\ny,2.500 €", 'line 2: read "1.200 €" as 1200. If it is 1.2, pass --decimal point'],
  ["Matriculation,name,a\n4711,x,2", 'line 1: took "Matriculation" for an item. If it is none'],
  [CLEAN.replace("supply", "Seats"), 'line 5: took "Seats" for a bidder. If it is the units of each item'],
  [`${CLEAN}From a survey,,,`, 'line 6: took "From a survey" for a bidder that wants nothing.'],
])("points out a doubtful name (%#)", (content, note) => {
  expect(read("b.csv", content).notes).toEqual([expect.stringContaining(`b.csv, ${note}`)]);
});

test.each([
  "bidder,Phone,Total Recall,Mean Girls\nx,300,5,7\ny,250,6,1",
  "bidder,a,b\nx,1,200,\ny,2,30,",
  "bidder,item\nx,1\ny,2",
  "Student number,a\n4711,1\n4712,2",
])("takes every column of an ordinary matrix for an item (%#)", (content) => {
  const { scenario, notes } = read("b.csv", content);
  expect(scenario.items.map(({ name }) => name)).toEqual(content.split("\n")[0].split(",").slice(1));
  expect(notes).toEqual([]);
});

test.each([
  "Company,Team,Room\nx,68,69\ny,15,55",
  "name,Task,Weight\nx,8,3\ny,12,4",
  "Project,cpu,Score,Email\nx,8,3,x@example.org\ny,12,4,y@example.org",
  "name;Vote;Package;Price\nx;5,4;3,2;1,6\ny;7,5;8,7;7,5",
  "Bids, spring, 2024\n\nStudent,Notes,Seat\nx,late,9\ny,early,4",
  "Bieter,Timestamp,102\nx,3/2/2026 9:14:01,1\ny,3/2/2026 9:14:02,1",
])("distinct names beside numbers are a matrix, whatever the items are called (%#)", (content) => {
  const { scenario } = read("b.csv", content);
  expect(scenario.bidders.map(({ name }) => name)).toEqual(["x", "y"]);
  const headings = content.split("\n").at(-3).split(/[,;]/).slice(1);
  expect(scenario.items.map(({ name }) => name)).toEqual(headings.filter((name) => !/Email|Notes|Time/.test(name)));
});

test.each(["Spring auction, final bids, May\nbidder", ",East wing,West wing\nbidder", "Bids, spring, May\nStudent"])(
  "finds numbered items below a title (%#)",
  (start) => {
    expect(read("b.csv", `${start},101,102\nada,10,6`)).toEqual({
      scenario: read("b.csv", "bidder,101,102\nada,10,6").scenario,
      notes: [expect.stringContaining("line 2: took this for the header")],
    });
  },
);

test("letters beside a currency sign may name a country, but a multiple is never dropped", () => {
  for (const cell of ["R$ 5", "US$5", "HK$5", "MX$5", "5 NT$", "A$5", "5 $CA", "CN¥5", "E£5"]) {
    expect(firstValue(`bidder,a,b\nx,${cell},2`)).toBe(5);
  }
  for (const cell of ["1.5M€", "500K$", "5 T€", "5MM$", "5 $M", "K€ 5", "50¢"]) {
    expect(refusalOf("b.csv", `bidder,a,b\nx,${cell},2`)).toContain(`line 2, column 3: "2" has no unit, but "${cell}"`);
  }
});

test("a title is left out above bids that are all blank", () => {
  expect(read("b.csv", "Bids, May\n\nModule,north\nx,").scenario.items).toEqual([{ name: "north", supply: 1 }]);
});

test("a header alone lists the items, with a blank corner too", () => {
  for (const corner of ["bidder", ""]) {
    expect(read("b.csv", `${corner},north,café`).scenario.items.map(({ name }) => name)).toEqual(["north", "café"]);
  }
});

test("flags fill only the cells that are blank", () => {
  const { items, bidders } = read("b.csv", CLEAN, { capacity: 5, supply: 4 }).scenario;
  expect(items.map((item) => item.supply)).toEqual([4, 2]);
  expect(bidders.map(({ valuation }) => valuation.capacity)).toEqual([undefined, 2, 5]);
});

test("names may be numbers, or anything else", () => {
  expect(read("b.csv", 'id,101,__proto__,"a, b",strategy\n7,1,2,3,Truthful').scenario.bidders).toEqual([
    {
      name: "7",
      strategy: "truthful",
      valuation: { kind: "additive", weights: { 101: 1, ["__proto__"]: 2, "a, b": 3 } },
    },
  ]);
});

test.each(["en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "pt-BR", "sv-SE"])(
  "reads money as it is written in %s",
  (locale) => {
    const readsBack = (cents, currency) => {
      const written = (cents / 100).toLocaleString(locale, { style: "currency", currency });
      expect(firstValue(`bidder;a\nx;${written}`)).toBe(cents / 100);
    };
    fc.assert(fc.property(fc.integer({ min: 1, max: 2e9 }), fc.constantFrom("EUR", "CHF", "GBP", "SEK"), readsBack));
  },
);

test("1.234 is settled by another cell or by the flag, or by commas between the cells", () => {
  expect(firstValue("bidder;a;b\nx;1.234;2,5")).toBe(1234);
  expect(firstValue("bidder;a;b\nx;1.234;0.250")).toBe(1.234);
  expect(firstValue("bidder;a\nx;1.234", { decimal: "comma" })).toBe(1234);
  expect(firstValue("bidder,a\nx,1.234")).toBe(1.234);
  expect(firstValue("bidder,a\nx,1.234 €")).toBe(1234);
  expect(firstValue('bidder,a\nx,"1,234"')).toBe(1234);
  expect(refusalOf("b.csv", "bidder;a\nx;1.234")).toMatch(
    /line 2, column 2: .* 1\.234 with --decimal point, and 1234 with/,
  );
});

test.each([
  ['line 3, column 3: bidder "ben" > item "café": "n/a" is not a number', CLEAN.replace("7", "n/a")],
  ['line 2, column 2: bidder "x" > item "a": "?" is not a number', ",a,b\nx,?,?\ny,1,2"],
  ['line 3, column 2: bidder "y" > item "a": "no" is not a number', "bidder,a\nx,1\ny,no\nz,2"],
  ['line 2, column 2: bidder "x y" > item "a": "5%" is not a number', 'bidder,a\n"x\ny",5%'],
  ['"1.2.3" is not a number', CLEAN.replace("7", "1.2.3")],
  ['"2e12" is above the limit of 1e12', CLEAN.replace("7", "2e12")],
  ['"7.5" is no number with a decimal comma, which "1.234,50" in line 2 calls for', EUROPEAN.replace("7", "7.5")],
  ['"€7" is in another currency than "$6" in line 2', CLEAN.replace("6", "$$6").replace("7", "€7")],
  ["line 4: this row has 5 cells, but the header in line 1 has 4", CLEAN.replace("cy,3", "cy,3,000")],
  ['line 4, column 1: duplicate name: the bidder "ada" is here twice, first in line 2', CLEAN.replace("cy", " ada")],
  ["line 6, column 1: the supply row is here twice", `${CLEAN}Supply,1,1,`],
  ['the capacity of "ben" must be blank or a whole number from 0 up, not "2.5"', CLEAN.replace("7,2", "7,2.5")],
  ['the supply of "café" must be blank or a whole number from 1 up, not "0"', CLEAN.replace(",,2,", ",,0,")],
  ["line 3, column 1: this row has values, but no bidder's name", CLEAN.replace("ben", "")],
  ["line 1, column 3: this column has values, but no item's name", CLEAN.replace("café", "")],
  ["line 1, column 1: this row looks like bids, not a header", "ada,1,2\nben,3,4"],
  ["line 1, column 1: this column looks like bids, not names", "north,south\n1,2"],
  ['both "id" and "name" seem to name the bidders', "id,name,a\n17,x,2"],
  ["line 6: this row is named like an average, but is not", `${CLEAN}Average,400,4.33,`],
  ["line 1, column 5: this column is named like an average, but is not", withColumn("Mean", 1, 2, 3)],
  ["line 2: this row has 4 cells", "bidder,a,b\nx,1,000,\ny,2,500,"],
  ["line 6: this row is named like a total, but is not the sum", `${CLEAN}Total,5,5,`],
  ["line 3: not valid CSV: a quote", CLEAN.replace("ben", '"ben')],
  ["line 3: not valid CSV: a quote here", CLEAN.replace("ben", '"ben').replace("cy", '"cy"')],
  ["line 1, column 1: the supply row must be below the header", "supply,,2,\nbidder,a,b,c\nada,1,2,3"],
  ["no bids found", "just\nsome words"],
  [
    "line 1002, column 1: too many bidders: the limit is 1,000",
    `bidder,a\n${indices(1001)
      .map((n) => `b${n},1\n`)
      .join("")}`,
  ],
  ["too many items: the limit is 4,096", `bidder,${indices(4097)}\nx,1`],
])("refuses with: %s", (message, content) => {
  expect(refusalOf("b.csv", content)).toContain(message);
});
