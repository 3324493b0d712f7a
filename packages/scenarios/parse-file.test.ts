import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError, indices, LIMITS } from "#support";
import { read, refusalOf } from "./testing/files.js";
import { parseValuationFile } from "./text/index.js";

const JSON_TEXT = `{
  "version": 1,
  "items": ["café", { "name": "__proto__", "supply": 2 }],
  "bidders": [
    { "name": "constructor", "strategy": "truthful",
      "valuation": { "kind": "additive", "weights": { "café": 1.5, "__proto__": 2 } } }
  ]
}`;
const YAML_TEXT = `# A market
items:
  - café
  - { name: __proto__, supply: 2 }
bidders:
  - name: constructor
    strategy: truthful
    valuation:
      kind: additive
      weights:
        café: 1.5
        __proto__: 2
`;
const MARKET = {
  items: [
    { name: "café", supply: 1 },
    { name: "__proto__", supply: 2 },
  ],
  bidders: [
    {
      name: "constructor",
      strategy: "truthful",
      valuation: { kind: "additive", weights: { café: 1.5, ["__proto__"]: 2 } },
    },
  ],
};

describe.each([
  ["m.json", JSON_TEXT],
  ["m.yaml", YAML_TEXT],
])("%s", (name, text) => {
  test.each([
    ["as it is", text],
    ["with a byte-order mark", `\ufeff${text}`],
    ["in UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["in big-endian UTF-16 without a mark", Buffer.from(text, "utf16le").swap16()],
    ["in windows-1252", Buffer.from(text, "latin1")],
    ["with Windows line ends", text.replaceAll("\n", "\r\n")],
    ["with old Mac line ends", text.replaceAll("\n", "\r")],
    ["with one accent apart from its letter", text.replace("é", "e\u0301")],
    ["in a code fence", `\`\`\`text\n${text}\n\`\`\`\n`],
    [
      "with keywords in capitals",
      text.replace(/items|bidders|kind|additive|supply|truthful/g, (word) => word.toUpperCase()),
    ],
  ])("is read %s", (_, content) => {
    expect(read(name, content).scenario).toEqual(MARKET);
  });

  test("is known by its content where its name says nothing", () => {
    expect(read("download", text).scenario).toEqual(MARKET);
  });

  test("is read or refused after any damage, and never crashes", () => {
    const damage = (start, length, insert) => {
      try {
        read(name, text.slice(0, start) + insert + text.slice(start + length));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    };
    const insert = fc.string({ unit: fc.constantFrom(...'{}[]",:&*!-?|#\n\\ a1'), maxLength: 4 });
    fc.assert(fc.property(fc.nat(text.length), fc.nat(12), insert, damage), { numRuns: 1500 });
  });
});

test("JSON may have comments, trailing commas and a $schema", () => {
  const text = `// mine\n${JSON_TEXT.replace("2 }]", "2, },]").replace("{", '{ "$schema": "s.json",')}`;
  expect(read("m.json", text).scenario).toEqual(MARKET);
});

test("a scenario needs no bidders", () => {
  expect(read("m.json", '{"items": ["a"]}').scenario).toEqual({ items: [{ name: "a", supply: 1 }], bidders: [] });
});

test("YAML has aliases and merges, and keeps keys as written", () => {
  const text = `items: ["007", "1.10"]
bidders:
  - { name: a, valuation: &v { kind: uniform, capacity: 1, weights: { 007: 1, 1.10: 2 } } }
  - { name: b, valuation: { <<: *v, capacity: 2 } }`;
  const valuation = { kind: "uniform", capacity: 2, weights: { "007": 1, "1.10": 2 } };
  expect(read("m.yml", text).scenario.bidders[1].valuation).toEqual(valuation);
});

test.each(["v.json", "v.yaml"])("%s keeps every digit of a large integer", (name) => {
  const text =
    '{"kind": "linear", "weights": {}, "vectors": {"a": [-9007199254740993, 5]}, "field": 2305843009213693951}';
  expect(parseValuationFile(Buffer.from(text), name)).toMatchObject({
    vectors: { a: ["-9007199254740993", 5] },
    field: "2305843009213693951",
  });
});

test.each(["m.json", "m.yaml"])("%s may nest sums to the limit", (name) => {
  const valuation = indices(LIMITS.nesting).reduce((term) => ({ kind: "sum", terms: [term] }), {
    kind: "coverage",
    elements: [{ weight: 1, items: ["a"] }],
  });
  const bidders = [{ name: "b", valuation }];
  expect(read(name, JSON.stringify({ items: ["a"], bidders })).scenario.bidders).toEqual(bidders);
});

const names = (count) => indices(count).map((index) => `n${index}`);
const bomb = [
  "a0: &a0 [x]",
  ...indices(12).map((n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`).join(", ")}]`),
];

test.each(
  [
    [
      'm.json, line 6, column 55: bidder "constructor" > valuation > weights > cafe: unknown item "cafe". Did you mean "café"?',
      JSON_TEXT.replace('"café": 1.5', '"cafe": 1.5'),
    ],
    [
      'm.yaml, line 11, column 9: bidder "constructor" > valuation > weights > "café": must be a number',
      YAML_TEXT.replace("1.5", "1,5").replace("weights", "Weights"),
    ],
    [
      'm.yaml, line 7, column 5: bidder "constructor" > strategy: unknown strategy "truthfull". Did you mean',
      YAML_TEXT.replace("truthful", "truthfull"),
    ],
    [
      'm.yaml, line 4, column 24: item "__proto__" > supply: must be a whole number from 1 up, not 0.',
      YAML_TEXT.replace("supply: 2", "supply: 0"),
    ],
    [
      'm.json, line 6, column 68: duplicate key: "café" is here twice.',
      JSON_TEXT.replace('"__proto__": 2', '"caf\\u00e9": 2'),
    ],
    ['m.yaml, line 12, column 9: duplicate key: "café" is here twice.', YAML_TEXT.replace("__proto__: 2", "café: 2")],
    ['m.yaml, line 3, column 3: items[1]: duplicate name: "a" is also the name of items[0].', "items:\n- a\n- a"],
    ['m.yaml, line 4, column 3: bidder "b": duplicate name', "items: [a]\nbidders:\n- name: b\n- name: b"],
    ['m.yaml, line 3, column 3: bidder "b" > valuation: missing.', "items: [a]\nbidders:\n- name: b"],
    [
      'm.json, line 1, column 17: bidder: unknown key "bidder". Did you mean "bidders"?',
      '{"items": ["a"],"bidder": []}',
    ],
    ["m.json, line 1, column 2: version: version 2 is newer than this Candor", '{"version": 2, "lots": []}'],
    ["m.json, line 1, column 1: this is a single valuation.", '{"kind": "additive", "weights": {}}'],
    ['m.json, line 2, column 5: not valid JSON: expected a comma, at "b".', '{"items": [\n"a" "b"]}'],
    ["m.json, line 1, column 15: not valid JSON: expected a closing ], at the end of the file.", '{"items": ["a"'],
    ["m.yaml, line 2, column 1: not valid YAML: tab", "items:\n\t- a"],
    ["m.yaml: this file holds 2 YAML documents", "items: [a]\n---\nitems: [b]"],
    ['m.yaml, line 1, column 12: the alias "a" names no anchor', "items: &a [*a]"],
    ["m.yaml: too large for YAML: the limit is about 5,000,000 entries", `items: [${"a,".repeat(5_000_000)}]`],
    ["m.yaml, line 8, column 30: aliases repeat too much", bomb.join("\n")],
    ["m.json, line 1, column 73: nested too deeply: the limit on nesting is 32", "[".repeat(100_000)],
    ["m.yaml, line 1, column 144: nested too deeply: the limit on nesting is 32", "[".repeat(100_000)],
    ["m.json, line 1, column 2: items: too many items: the limit is 4,096", JSON.stringify({ items: names(4097) })],
    [
      "m.json, line 1, column 2: bidders: too many bidders: the limit is 1,000",
      JSON.stringify({ bidders: names(1001), items: [] }),
    ],
    ["m.json: this file is too large: the limit is 64 MiB.", new Uint8Array(LIMITS.fileBytes + 1)],
    ["m.json: this file is empty.", " \n"],
    ["m.csv: this workbook is damaged", "PK\x03\x04"],
    ["m.yaml, line 2, column 6: this is not valid UTF-8", Buffer.concat([Buffer.from("# é\n# caf"), Buffer.of(0xe9)])],
  ].map(([message, content]) => [message, () => refusalOf(/^m\.\w+/.exec(message)[0], content)]),
)("%s", (message, refusal) => {
  expect(refusal()).toContain(message);
});

test("another code page is not guessed, but can be named", () => {
  const bytes = Buffer.concat([Buffer.from("items: ["), Buffer.of(0xd1, 0xe5, 0xe2, 0xe5, 0xf0), Buffer.from("]")]);
  expect(refusalOf("m.yaml", bytes)).toMatch(/line 1, column 9: .*--encoding/);
  expect(read("m.yaml", bytes, { encoding: "cp1251" }).scenario.items[0].name).toBe("Север");
  expect(refusalOf("m.yaml", bytes, { encoding: "klingon" })).toContain('unknown encoding "klingon"');
});

test("an option that would do nothing is refused", () => {
  expect(refusalOf("m.json", JSON_TEXT, { supply: 2 })).toBe(
    "m.json: this is a scenario, to which --supply does not apply.",
  );
});
