import { createRequire } from "node:module";
import type AdmZip from "adm-zip";
import { counted, LIMITS, sum } from "#support";
import type { Reporter } from "../reading.js";

const STORED = 0;
const MOST_PARTS = 1000;
/** SheetJS holds an object for each, be it blank. So many fit in a heap of 1 GiB. */
const MOST_STORED_CELLS = 3e6;

/** Pictures and macros hold no cells. */
const WANTED = /^(\[content_types\]\.xml|(_rels|docprops|xl)\/.*\.(xml|rels|vml))$/i;

/**
 * The parts of a workbook that hold its cells, in an archive without compression. SheetJS would unpack without limit,
 * whereas adm-zip stops at the size that a part declares, and checks its checksum.
 */
export function unpackedWorkbook(bytes: Uint8Array, reporter: Reporter): Buffer {
  const Archive: typeof AdmZip = createRequire(import.meta.url)("adm-zip");
  const entries = new Archive(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)).getEntries();
  const parts = entries.filter(({ entryName }) => WANTED.test(entryName));
  if (!parts.some(({ entryName }) => /^xl\/workbook\d*\.xml$/i.test(entryName))) {
    throw reporter.refusal(
      "this is a zip archive, but no Excel workbook. Unpack it, or save the sheet as .xlsx or CSV.",
    );
  }
  const size = sum(parts.map(({ header }) => Math.max(header.size, header.compressedSize)));
  if (size > LIMITS.fileBytes || parts.length > MOST_PARTS) {
    const limit = `${LIMITS.fileBytes / 2 ** 20} MiB in ${MOST_PARTS.toLocaleString("en-US")} parts`;
    throw reporter.refusal(`this workbook unpacks to more than the limit of ${limit}. Save the sheet as CSV.`);
  }
  const unpacked = new Archive();
  let cells = 0;
  for (const part of parts) {
    const xml = part.getData().toString("latin1");
    for (const _ of xml.matchAll(/<(?:\w+:)?c[\s/>]/g)) {
      if (++cells > MOST_STORED_CELLS) {
        throw reporter.refusal(
          `this workbook stores more than ${counted(MOST_STORED_CELLS, "cell")}. Save the sheet as CSV.`,
        );
      }
    }
    // SheetJS makes a cell for each that a link covers, which may be every cell there is.
    const withoutLinks = xml.replace(/<(\w+:)?hyperlink /g, "<link ");
    unpacked.addFile(part.entryName, Buffer.from(withoutLinks, "latin1")).header.method = STORED;
  }
  return unpacked.toBuffer();
}
