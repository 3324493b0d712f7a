// Files that only the look of their cells explains: their headings are in no list of keywords.
import { expect, test } from "vitest";
import { bidsIn, read, refusalOf, suppliesOf } from "../testing/files.js";
import { withPart, workbookOf } from "../testing/workbooks.js";

const RANKS = { weights: [5, 3] };
const POLL = { weights: { ja: 2, "(ja)": 1 } };
const [EARLY, LATE] = ["02.03.2026 09:14:07", "02.03.2026 11:40:31"];
const notesOf = (content, options) => read("f.csv", content, options).notes.join("\n");

test.each([
  [
    "numbered headings",
    `Aikaleima,Etunimi,Sukunimi,Numero,Toive 1,Toive 2\n${EARLY},ada,Aho,4711,Art,Law\n${LATE},ben,Oja,4790,Law,`,
  ],
  ["headings in words", `Czas,Imię,Klasa,Pierwszy,Drugi,Uwagi\n${EARLY},ada,3a,Art,Law,brak\n${LATE},ben,3a,Law,-,`],
  ["the time last", `Toive 1,Toive 2,Nimi,Timestamp\nArt,Law,ada,${EARLY}\nLaw,,ben,${LATE}`],
  ["no form", "Elev;Nr;Første;Andet\nada;17;Art;Law\nben;23;Law;"],
  ["a box that writes its label", "Elev,Art,Law,Vegetar\nada,1,2,Vegetar\nben,,1,"],
  [
    "a box that writes a sentence",
    `Timestamp,Name,Art,Law,Photos\n${EARLY},ada,1,2,\n${LATE},ben,,1,I do not want to be photographed`,
  ],
  ["questions about partners", `Timestamp,Name,Art,Law,Mit 1,Mit 2\n${EARLY},ada,1,2,cy,di\n${LATE},ben,,1,di,cy`],
  ["a second row of headings", "Nome,d1,d2\nNome,Art,Law\nada,1,2\nben,,1"],
  ["numbered rows", "Zeile,Kind,AG,Wunsch\n3,ada,Art,1\n4,ada,Law,2\n9,ben,Law,1"],
  ["a data frame's index", "Unnamed: 0,student,stand,order\n0.0,ada,Art,1\n1.0,ada,Law,2\n2.0,ben,Law,1"],
])("reads ranks and choices beside %s", (_, content) => {
  expect(bidsIn("f.csv", content, RANKS)).toEqual({ ada: { Art: 5, Law: 3 }, ben: { Law: 5 } });
  expect(suppliesOf(read("f.csv", content, RANKS).scenario)).toEqual({ Art: 1, Law: 1 });
});

test("a choice that everybody puts in one place is not lost", () => {
  expect(bidsIn("f.csv", "Elev,En,To,Tre\nada,Art,Zoo,Law\nben,Law,Zoo,Art", { weights: [5, 3, 1] }).ben.Zoo).toBe(3);
  const content = `Czas,Imię,Pierwszy,Drugi,Trzeci\n${EARLY},ada,Art,Law,Zoo\n${LATE},ben,Art,Zoo,Law`;
  expect(bidsIn("f.csv", content, { weights: [5, 3, 1] }).ben).toEqual({ Art: 5, Zoo: 3, Law: 1 });
});

test.each([
  ["5,0,2\n0,7,1", {}, ["bidder-1", "bidder-2"]],
  ["ada,5,0,2\nben,0,7,1", {}, ["ada", "ben"]],
  ["ada,a,no,b\nben,no,c,d", { weights: { a: 5, b: 2, c: 7, d: 1 } }, ["ada", "ben"]],
  ["5,0\n0,7\n2,1", { transpose: true }, ["bidder-1", "bidder-2"]],
])("without a header, a matrix's items are numbered (%#)", (content, options, [one, other]) => {
  expect(bidsIn("f.csv", content, { headerRow: 0, ...options })).toEqual({
    [one]: { "item-1": 5, "item-3": 2 },
    [other]: { "item-2": 7, "item-3": 1 },
  });
});

test("without a header, ids that recur in pairs are still a list of bids", () => {
  expect(bidsIn("f.csv", "1,17,5\n2,17,3\n1,18,4", { headerRow: 0 })).toEqual({ 17: { 1: 5, 2: 3 }, 18: { 1: 4 } });
});

test.each([
  ["times that repeat", "Umfrage\n\n,Mo,,Di\n,9h,14h,9h\nada,ja,,(ja)\nben,,ja,\nAnzahl,1,1,1"],
  ["options below a question", "Name,Mo,,Di\n,9h,14h,9h\nada,ja,,(ja)\nben,,ja,"],
  ["a day above every time", ",Mo,Mo,Di\n,9h,14h,9h\nada,ja,,(ja)\nben,,ja,\nSvar,1:0:1,1:0:1,0:1:1"],
])("a header of two rows has %s", (_, content) => {
  expect(bidsIn("f.csv", content, POLL)).toEqual({ ada: { "Mo 9h": 2, "Di 9h": 1 }, ben: { "Mo 14h": 2 } });
});

test("a first row that is unlike the others may be the header", () => {
  for (const options of [{}, RANKS]) {
    expect(refusalOf("f.csv", "v1,v2,v3\nElev,Art,Law\nada,1,2\nben,2,1", options)).toContain("pass --header-row 2");
  }
});

test("a repeated heading is another item, and a negative cell is worth nothing", () => {
  const content = "Elev,Art,Law,Art\nada,10,-1,30\nben,-99,20,";
  expect(bidsIn("f.csv", content)).toEqual({ ada: { Art: 10, "Art (4)": 30 }, ben: { Law: 20 } });
  expect(notesOf(content)).toMatch(/here twice.*"Art \(4\)".*\n.*2 negative values/);
});

test("each of several columns of lists has items of its own", () => {
  const content = 'Elev,Mandag,Tirsdag,Hvorfor\nada,"8, 10",10,"Bus, mostly"\nben,10,-,';
  expect(bidsIn("f.csv", content, { shape: "lists" })).toEqual({
    ada: { "Mandag 8": 1, "Mandag 10": 1, "Tirsdag 10": 1 },
    ben: { "Mandag 10": 1 },
  });
  expect(notesOf("Elev,Mandag,Tirsdag\nada,tidlig;sent,sent\nben,sent,")).toContain("pass --shape lists");
});

test.each([
  "Bidder,A,B,Bid\nada,0,0,2\nada,1,1,9",
  "bidder,bundle,value\nada,,2\nada,A+B,9",
  "bidder,bundle,value\nada,∅,2\nada,A+B,9",
])("a bid on no items is left out (%#)", (content) => {
  expect(bidsIn("f.csv", content)).toEqual({ ada: ["A+B: 9"] });
  expect(notesOf(content)).toContain("line 2: left out 1 bid on no items");
});

test("advice names every word, and reads the file when it is taken", () => {
  const content = 'Elev,Art,Law\nada,"Fine, but not great",Not at all\nben,Love it,"Fine, but not great"';
  expect(refusalOf("f.csv", content)).toContain("--weights 'Love it=2,Fine, but not great=1,Not at all=0'");
});

test.each([
  ["look like ranks", "Gast,a,b,c,d\nx,1,,5,\ny,,2,,3\nz,6,,2,"],
  ["look like ranks", "Gast,Alter,a,b,c,Max\nx,17,1,2,3,2\ny,16,2,3,1,1"],
  [
    "left out most of the cells",
    `Aikaleima,Nimi,Numero,A,B,C\n${EARLY},x,4711,Art,Law,Zoo\n${LATE},y,4790,Law,Zoo,Art`,
  ],
  ['"Art." and "Art"', "student,course,points\nx,Art.,10\ny,Art,20"],
  ['"ADA" and "Ada"', "bidder,bundle,value\nADA,A+B,9\nAda,A,4"],
  ["every value is 0", "Gast,a,b\nx,0,0\ny,-3,0"],
  ["no bidder", "Gast,a,b"],
  ['"min load" looks like a minimum', "Gast,a,capacity,min load\nx,5,3,1"],
  ['"Min size" looks like a minimum', "Gast,a\nx,5\nMin size,3"],
])("is in doubt: %s", (doubt, content) => {
  expect(notesOf(content)).toContain(doubt);
});

test.each(["Gast,a,b,c\nx,5,5,1\ny,3,4,4\nz,2,2,5", "Gast,a,Talk (45 min)\nMin Lee,10,20\nJi Min,30,5"])(
  "is in no doubt about ordinary values (%#)",
  (content) => expect(notesOf(content)).toBe(""),
);

const merged = (rows, ...ranges) =>
  withPart(workbookOf({ Bids: rows }), (xml) =>
    xml.replace(
      "</sheetData>",
      `$&<mergeCells>${ranges.map((ref) => `<mergeCell ref="${ref}"/>`).join("")}</mergeCells>`,
    ),
  );

test("a merged cell counts wherever it reaches, but for titles and labels", () => {
  const list = [["Spring"], ["student", "course", "points"], ["ada", "Art", 5], [null, "Law"], ["ben", "Law", 3]];
  expect(bidsIn("b.xlsx", merged(list, "A1:C1", "A3:A4", "C3:C4"))).toEqual({
    ada: { Art: 5, Law: 5 },
    ben: { Law: 3 },
  });
  const matrix = [["bidder", "a", "b"], ["ada", 4], ["Late entries"]];
  expect(bidsIn("b.xlsx", merged(matrix, "B2:XFD2", "A3:C3")).ada).toEqual({ a: 4, b: 4 });
});

test("a format with leading zeros rounds nothing", () => {
  const rows = [
    ["bidder", "a"],
    ["ada", { t: "n", v: 12.5, z: "0000" }],
  ];
  expect(bidsIn("b.xlsx", workbookOf({ Bids: rows }))).toEqual({ ada: { a: 12.5 } });
});

test("formulas are in doubt if all are stored as 0, or the workbook asks to be calculated", () => {
  const book = (v) =>
    workbookOf({
      Bids: [
        ["bidder", "a", "b", "c"],
        ["ada", { t: "n", v: 0, f: "D2*2" }, { t: "n", v, f: "D2" }, 40],
      ],
    });
  const asking = withPart(
    book(40),
    (xml) => xml.replace("</workbook>", '<calcPr fullCalcOnLoad="1"/>$&'),
    "xl/workbook.xml",
  );
  expect(read("b.xlsx", book(0)).notes).toEqual([expect.stringContaining("formulas in B2, C2 are stored as 0")]);
  expect(read("b.xlsx", asking).notes).toEqual([expect.stringContaining("formulas in B2 are stored as 0")]);
  expect(read("b.xlsx", book(40)).notes).toEqual([]);
});
