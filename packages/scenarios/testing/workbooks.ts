import { utils, write } from "@e965/xlsx";
import AdmZip from "adm-zip";

/** A workbook's bytes, from the rows of each sheet by its name. */
export function workbookOf(sheets, { hidden = [] } = {}) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  book.Workbook = { Sheets: book.SheetNames.map((name) => ({ Hidden: Number(hidden.includes(name)) })) };
  return write(book, { type: "buffer", compression: true });
}

/** The workbook with the XML of one part changed. */
export function withPart(bytes, change, part = "xl/worksheets/sheet1.xml") {
  const archive = new AdmZip(bytes);
  archive.updateFile(part, Buffer.from(change(archive.readAsText(part))));
  return archive.toBuffer();
}
