import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "#support";
import { formatScenario } from "./format-scenario.js";
import { SHAPES } from "./option-choices.js";
import { parseScenario } from "./scenario-schema.js";
import { read } from "./testing/files.js";
import { withPart } from "./testing/workbooks.js";

const FOLDER = new URL("../../test/fixtures/imports/", import.meta.url);
const bytesOf = (name) => readFileSync(new URL(name, FOLDER));
const TEXTS = readdirSync(FOLDER).filter((name) => !/\.(want\.json|xlsx)$/.test(name));
const numRuns = Number(process.env.FUZZ_RUNS ?? 150);

const PIECES = [
  ...',,;;\n\n\t"#%{}[]<>:-.0019 a~@\x1b',
  ...["1e99", "99999999999", "__proto__", "null", "supply", "capacity", "Total", "conflict", "bidder", "item", "bid"],
  ...["Timestamp", "1st choice", "rank", "vote", "strategy", "x".repeat(201)],
];
const edits = fc.array(fc.tuple(fc.nat(2000), fc.nat(12), fc.array(fc.constantFrom(...PIECES), { maxLength: 3 })), {
  maxLength: 4,
});
const edited = (text, changes) =>
  changes.reduce((old, [place, length, pieces]) => {
    const start = place % (old.length + 1);
    return old.slice(0, start) + pieces.join("") + old.slice(start + length);
  }, text);

const column = fc.oneof(fc.integer({ min: 1, max: 5 }), fc.constantFrom("bid", "name", "yes", "", "0"));
const oneOption = fc.oneof(
  fc.record({ shape: fc.constantFrom(...SHAPES) }),
  fc.record({ transpose: fc.boolean() }),
  fc.record({ headerRow: fc.nat(3) }),
  ...["bidderColumn", "itemColumn", "valueColumn", "capacityColumn", "supplyFrom"].map((name) =>
    fc.record({ [name]: column }),
  ),
  ...["ignore", "keep"].map((name) => fc.record({ [name]: fc.array(column, { maxLength: 3 }) })),
);
const weights = fc.constantFrom(undefined, undefined, [2, 1], { yes: 3, preferred: 2, for: 1 });
const optionsFor = (name) =>
  fc
    .tuple(weights, fc.array(oneOption, { maxLength: /\.(csv|xlsx)$/.test(name) ? 3 : 0 }))
    .map(([weights, others]) => Object.assign({ weights }, ...others));

/** Whatever is read must be a valid scenario, and whatever is said must be fit for a terminal. */
function expectResultOrRefusal(name, content, options) {
  const said = [];
  try {
    const { scenario, notes } = read(name, content, {
      ...options,
      onSummary: (text) => said.push(...text.split("\n")),
    });
    said.push(...notes);
    expect(parseScenario(JSON.parse(formatScenario(scenario)))).toEqual(scenario);
  } catch (error) {
    if (!(error instanceof InputError && error.message.startsWith(name))) throw error;
    said.push(error.message);
  }
  for (const line of said) expect(line).not.toMatch(/undefined|NaN|Infinity|\[object|\p{Cc}/u);
}

test.each(TEXTS)("%s is read or clearly refused, after any damage and with any flags", (name) => {
  const text = bytesOf(name).toString();
  const holds = (changes, options) => expectResultOrRefusal(name, edited(text, changes), options);
  fc.assert(fc.property(edits, optionsFor(name), holds), { numRuns });
});

test("so is a workbook, after damage to its archive or to a part within", () => {
  const name = "workbook.xlsx";
  const book = bytesOf(name);
  const part = fc.constantFrom(undefined, "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", "xl/workbook.xml");
  const holds = (changes, options, path) => {
    const damaged = path
      ? withPart(book, (xml) => edited(xml, changes), path)
      : Buffer.from(edited(book.toString("latin1"), changes), "latin1");
    expectResultOrRefusal(name, damaged, options);
  };
  fc.assert(fc.property(edits, optionsFor(name), part, holds), { numRuns });
});
