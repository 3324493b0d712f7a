import AdmZip from "adm-zip";
import { expect, test } from "vitest";
import { indices, LIMITS } from "#support";
import { bidsIn, read, refusalOf } from "../testing/files.js";
import { withPart, workbookOf } from "../testing/workbooks.js";

const ROWS = [
  ["bidder", "a", "b"],
  ["ada", 1.234, 0.1 + 0.2],
];
const BIDS = { ada: { a: 1.234, b: 0.3 } };
const BOOK = workbookOf({ Bids: ROWS });
const withCell = (cell) => workbookOf({ Bids: [ROWS[0], ["ada", cell, 1]] });

test("numbers are read in full and with their own decimal mark, whatever their format or the file's name", () => {
  expect(bidsIn("download", BOOK)).toEqual(BIDS);
  expect(bidsIn("b.xlsx", BOOK, { decimal: "comma" })).toEqual(BIDS);
  expect(bidsIn("b.xlsx", withCell({ t: "n", v: 1234.567, z: '"$"#,##0' })).ada.a).toBe(1234.567);
  expect(bidsIn("b.xlsx", withCell({ t: "n", v: 6, f: "2*3" })).ada.a).toBe(6);
  expect(bidsIn("b.xlsx", withCell("2,5"), { decimal: "comma" }).ada.a).toBe(2.5);
});

test("dates and codes are names as they are shown", () => {
  const rows = [
    ["bidder", { t: "n", v: 46083, z: "yyyy-mm-dd" }],
    [{ t: "n", v: 7, z: "000" }, 5],
  ];
  expect(bidsIn("b.xlsx", workbookOf({ Bids: rows }))).toEqual({ "007": { "2026-03-02": 5 } });
});

test("any shape is read as from CSV, wherever it stands on the sheet", () => {
  const rows = [[], [null, "reviewer", "paper", "bid"], [null, "ada", 7, "yes"], [], [null, "ada", 8, "no"]];
  expect(bidsIn("b.xlsx", workbookOf({ Bids: rows }), { weights: { yes: 2 } })).toEqual({ ada: { 7: 2 } });
});

test("the first sheet that shows bids is read, unless --sheet names another", () => {
  const other = [
    ["bidder", "c"],
    ["ben", 5],
  ];
  const book = workbookOf({ Old: other, Blank: [], Cover: [["Spring"]], Bids: ROWS, Late: other }, { hidden: ["Old"] });
  expect(bidsIn("b.xlsx", book)).toEqual(BIDS);
  expect(read("b.xlsx", book).notes).toEqual([
    'b.xlsx: read the sheet "Bids", and not "Cover", "Late". Choose with --sheet.',
  ]);
  for (const sheet of ["late", "5", 1]) expect(bidsIn("b.xlsx", book, { sheet })).toEqual({ ben: { c: 5 } });
  expect(refusalOf("b.xlsx", book, { sheet: "New" })).toContain(
    'the sheets are "Old", "Blank", "Cover", "Bids", "Late".',
  );
});

test("a range that is claimed or linked costs nothing", () => {
  const link = '</sheetData><hyperlinks><hyperlink ref="A1:XFD1048576" location="A1"/></hyperlinks>';
  const claim = (xml) => xml.replace('ref="A1:C2"', 'ref="A1:XFD1048576"').replace("</sheetData>", link);
  expect(bidsIn("b.xlsx", withPart(BOOK, claim))).toEqual(BIDS);
});

test("cells far to the right are read or refused without holding the blanks before them", () => {
  const withRows = (cell) => {
    const rows = indices(2100).map((row) => `<row r="${row + 3}"><c r="XFD${row + 3}"${cell}</row>`);
    return withPart(BOOK, (xml) => xml.replace("</sheetData>", `${rows.join("")}$&`));
  };
  expect(bidsIn("b.xlsx", withRows(' s="0"/>'))).toEqual(BIDS);
  expect(refusalOf("b.xlsx", withRows("><v>1</v></c>"))).toContain("too many cells");
  const blanks = withPart(BOOK, (xml) => xml.replace("</row>", `${"<c/>".repeat(3e6)}$&`));
  expect(refusalOf("b.xlsx", blanks)).toContain("stores more than 3,000,000 cells");
});

test("a workbook may not unpack to more than a file may hold, whatever it declares", () => {
  const large = withPart(BOOK, (xml) => xml + " ".repeat(LIMITS.fileBytes));
  expect(refusalOf("b.xlsx", large)).toContain("unpacks to more than the limit of 64 MiB");
  const name = Buffer.from("xl/worksheets/sheet1.xml");
  // The size stands 22 bytes before a part's name in the archive's directory.
  large.writeUInt32LE(1000, large.lastIndexOf(name) - 22);
  expect(refusalOf("b.xlsx", large)).toContain("this workbook is damaged");
});

function zipOf(name) {
  const archive = new AdmZip();
  archive.addFile(name, Buffer.from("text"));
  return archive.toBuffer();
}

test.each([
  ['b.xlsx, sheet "Bids", row 2, column 2: bidder "ada" > item "a": "#DIV/0!" is not', withCell({ t: "e", v: 7 })],
  ['"=2*3" is not a number', withPart(withCell({ t: "n", v: 6, f: "2*3" }), (xml) => xml.replace("<v>6</v>", ""))],
  [
    '"=2*3" is not a number',
    withPart(withCell({ t: "n", v: 6, f: "2*3" }), (xml) => xml.replace("<v>6</v>", "<v></v>")),
  ],
  ['"3/2/26" is not a number', withCell({ t: "n", v: 46083, z: "m/d/yy" })],
  ['"2,5" is no number with a decimal point', withCell("2,5")],
  ["this workbook is empty", workbookOf({ Blank: [] })],
  ["this workbook is damaged", BOOK.subarray(0, BOOK.length - 50)],
  ["a zip archive, but no Excel workbook", zipOf("content.xml")],
  ["an old Excel workbook, or one with a password", Buffer.from("d0cf11e0a1b11ae1", "hex")],
])("refuses with: %s", (message, bytes) => {
  expect(refusalOf("b.xlsx", bytes)).toContain(message);
});
