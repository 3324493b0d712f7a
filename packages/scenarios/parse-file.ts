import { formatOf } from "./format.js";
import { readCats } from "./formats/cats.js";
import { isFairpyx, readFairpyx } from "./formats/fairpyx.js";
import { readPabulib } from "./formats/pabulib.js";
import { readPreflib } from "./formats/preflib/read-preflib.js";
import { isSats, readSats } from "./formats/sats.js";
import { checkOptions, type FileOption, flagOf, type ImportOptions } from "./import-options.js";
import { NO_COLOURS, type Reading, Reporter } from "./reading.js";
import type { Scenario } from "./scenario.js";
import { parseScenario } from "./scenario-schema.js";
import { gridOfCsv } from "./spreadsheet/csv.js";
import { readGrid } from "./spreadsheet/read-grid.js";
import { gridOfWorkbook, isZip } from "./spreadsheet/workbook.js";
import { decode } from "./text/decode.js";
import { interpretDocument } from "./text/document.js";

const PREFERENCE_OPTIONS = ["weights", "capacity", "supply"] as const;
const SPREADSHEET_OPTIONS = [
  ...PREFERENCE_OPTIONS,
  ...(["shape", "transpose", "headerRow", "bidderColumn", "itemColumn", "valueColumn", "capacityColumn"] as const),
  ...(["supplyFrom", "ignore", "keep", "decimal"] as const),
];

/** The options that apply to each kind of file. An encoding applies to all. */
const OPTIONS_OF = {
  "a scenario": [],
  "a CSV file": [...SPREADSHEET_OPTIONS, "delimiter"],
  "a workbook": [...SPREADSHEET_OPTIONS, "sheet"],
  "a PrefLib file": PREFERENCE_OPTIONS,
  "a Pabulib file": PREFERENCE_OPTIONS,
  "a fairpyx file": ["capacity", "supply"],
  "a CATS file": ["supply"],
  "a SATS file": ["supply"],
} as const satisfies Record<string, readonly FileOption[]>;

const ENCODING_REMEDY = "save the file as UTF-8, or name its encoding: --encoding windows-1250.";

/** A scenario from the bytes of a file in any format. */
export function parseScenarioFile(bytes: Uint8Array, fileName: string, options: ImportOptions = {}): Scenario {
  checkOptions(options);
  const reporter = new Reporter(fileName, options);
  const refuseIdleOptions = (kind: keyof typeof OPTIONS_OF): void => {
    const applying: readonly FileOption[] = OPTIONS_OF[kind];
    const given = Object.values(OPTIONS_OF).flatMap((some) => some.filter((option) => options[option] !== undefined));
    const idle = given.find((option) => !applying.includes(option));
    if (idle) throw reporter.refusal(`this is ${kind}, to which ${flagOf(idle)} does not apply.`);
  };
  const readAs = <Input>(
    kind: keyof typeof OPTIONS_OF,
    read: (input: Input, reporter: Reporter, options: ImportOptions) => Reading,
    input: Input,
  ): Scenario => {
    refuseIdleOptions(kind);
    const reading = read(input, reporter, options);
    reporter.doubtEmpty(reading.scenario, kind === "a workbook" ? NO_COLOURS : "");
    reporter.summarize(reading);
    return reading.scenario;
  };

  if (isZip(bytes)) return readAs("a workbook", readGrid, gridOfWorkbook(bytes, reporter, options));
  const source = decode(bytes, fileName, options, ENCODING_REMEDY);
  switch (formatOf(source)) {
    case "csv":
      return readAs("a CSV file", readGrid, gridOfCsv(source, reporter, options));
    case "pabulib":
      return readAs("a Pabulib file", readPabulib, gridOfCsv(source, reporter, { hasLooseQuotes: true }));
    case "preflib":
      return readAs("a PrefLib file", readPreflib, source);
    case "cats":
      return readAs("a CATS file", readCats, source);
    case "document":
      return interpretDocument(source, (data) => {
        if (isFairpyx(data)) return readAs("a fairpyx file", readFairpyx, data);
        if (isSats(data)) return readAs("a SATS file", readSats, data);
        refuseIdleOptions("a scenario");
        return parseScenario(data);
      });
  }
}
