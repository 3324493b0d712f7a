import { expect, test } from "vitest";
import { read, refusalOf } from "../../testing/files.js";

const NAMES = "# ALTERNATIVE NAME 1: Red\n# ALTERNATIVE NAME 2: Green: dark\n# ALTERNATIVE NAME 3: Blue\n";
const CATEGORIES = `# DATA TYPE: cat
# NUMBER ALTERNATIVES: 3
# NUMBER VOTERS: 3
# NUMBER CATEGORIES: 3
# CATEGORY NAME 1: Yes
# CATEGORY NAME 2: Maybe
# CATEGORY NAME 3: No
${NAMES}2: {1,3},{},2
1: {},2,{1,3}
`;

const weightsIn = (name, text, weights) =>
  read(name, text, { weights }).scenario.bidders.map(({ valuation }) => valuation.weights);

test("a line stands for its count of voters, and a category may be empty or a bare number", () => {
  const valuation = (weights) => ({ kind: "uniform", capacity: 2, weights });
  expect(read("p.cat", CATEGORIES, { weights: [3, 1], capacity: 2, supply: 4 }).scenario).toEqual({
    items: ["Red", "Green: dark", "Blue"].map((name) => ({ name, supply: 4 })),
    bidders: [
      { name: "voter-1", valuation: valuation({ Red: 3, Blue: 3 }) },
      { name: "voter-2", valuation: valuation({ Red: 3, Blue: 3 }) },
      { name: "voter-3", valuation: valuation({ "Green: dark": 1 }) },
    ],
  });
});

test("ranks take the weights in turn, and tied alternatives share one", () => {
  expect(weightsIn("p.soi", `${NAMES}1: 3,1,2\n1: 1\n1:`, [5, 2])).toEqual([{ Blue: 5, Red: 2 }, { Red: 5 }, {}]);
  expect(weightsIn("p.toc", "# NUMBER ALTERNATIVES: 3\n1: {3,1},2", [5, 2])).toEqual([{ 1: 5, 2: 2, 3: 5 }]);
});

test("stray spaces, blank lines, letter case and the file's name do not matter", () => {
  const untidy = CATEGORIES.replace(/[A-Z ]{6,}/g, (key) => key.toLowerCase()).replace(/[{},]/g, " $& ");
  expect(weightsIn("p.txt", untidy.replaceAll("\n", " \r\n\r\n"), [3, 1])).toEqual(
    weightsIn("p.cat", CATEGORIES, [3, 1]),
  );
});

test("the weights are never guessed, but some that fit the file are offered", () => {
  expect(refusalOf("p.cat", CATEGORIES)).toMatch(/3 categories \(Yes, Maybe, No\).*--weights 2,1\./);
  expect(refusalOf("p.soi", `${NAMES}1: 1\n1: 3,1,2`)).toContain("--weights 3,2,1.");
  expect(refusalOf("p.cat", CATEGORIES, { weights: [4, 3, 2, 1] })).toContain("line 4: --weights gives 4 values");
});

test.each([
  ["line 3: the header says 3 voters, but the lines hold 2", "1: {},2,{1,3}", ""],
  ["line 12: this line has 2 categories, but the header says 3", "{},2,{1,3}", "2,{1,3}"],
  ["line 11: there is no alternative 4", "{1,3}", "{1,4}"],
  ["line 11: there is no alternative 0", "{1,3}", "{0,3}"],
  ["line 11: alternative 2 is in this line twice", "{1,3}", "{1,2}"],
  ["line 11: expected a number or a set", "{1,3}", "{1,3"],
  ["line 11: expected a count of voters", "2: {", "{"],
  ["line 11: too many bidders", "2: {", "999999999999: {"],
  ['line 10: "ALTERNATIVE NAME 1" is here twice', "NAME 3: Blue", "NAME 1: Blue"],
  ['line 10: "ALTERNATIVE NAME 3" is out of range', "ALTERNATIVES: 3", "ALTERNATIVES: 2"],
  ["line 2: too many items", "ALTERNATIVES: 3", "ALTERNATIVES: 999999999999"],
  ['line 1: the data type "wmd" holds no bids', ": cat", ": wmd"],
])("refuses with: %s", (message, from, to) => {
  expect(refusalOf("p.cat", CATEGORIES.replace(from, to), { weights: [1] })).toContain(message);
});

test.each([
  ["line 5: the last line ends in a comma", "p.soi", `${NAMES}1: 1,2\n1: 3,`],
  ["line 5: this order has 2 of the 3 alternatives", "p.soc", `${NAMES}1: 1,2,3\n1: 3,2`],
  [
    "line 5: this order has 2 of the 3 alternatives",
    "p.txt",
    "# DATA TYPE: toc\n# NUMBER ALTERNATIVES: 3\n\n\n1: {3,2}",
  ],
  ["line 1: the header says 2 lines of preferences", "p.soi", `# NUMBER UNIQUE ORDERS: 2\n${NAMES}1: 1\n`],
])("refuses a file that was cut short: %s", (message, name, text) => {
  expect(refusalOf(name, text, { weights: [1] })).toContain(message);
});

test("a last line that may have been cut gets a note", () => {
  const notesOn = (end) => read("p.soi", `${NAMES}1: 3,1${end}`, { weights: [1] }).notes;
  expect(notesOn("")).toEqual([expect.stringContaining("line 4: the last line has no line end")]);
  for (const end of ["\n", ",2", ",2,"]) expect(notesOn(end)).toEqual([]);
});

const withCategories = (...names) =>
  CATEGORIES.replace(/(?<=CATEGORY NAME (\d): ).*/g, (_, number) => names[number - 1]);

test.each([
  [["No", "Maybe", "Yes"], "such as --weights 0,1,2."],
  [["Disapproved", "Neutral", "Approved"], "such as --weights 0,1,2."],
  [["Score -1", "Score 0", "Score 1"], "such as --weights 0,1,2."],
  [["Conflict", "Yes", "No"], "--weights 0,1,0 if the last is the best, or --weights 0,1 if the first is."],
  [["Red", "Amber", "Green"], "--weights 0,1,2 if the last is the best, or --weights 2,1 if the first is."],
])("the weights that are offered for %j do not reward the worst", (names, advice) => {
  expect(refusalOf("p.cat", withCategories(...names))).toContain(advice);
});

test("weights that reward the worst category get a note, and weights may go by the categories' names", () => {
  const text = withCategories("No", "Maybe", "Yes");
  expect(read("p.cat", text, { weights: [3, 1] }).notes).toEqual([
    expect.stringContaining('"No" seems to be the worst'),
  ]);
  expect(weightsIn("p.cat", text, { yes: 3, maybe: 1 })).toEqual(weightsIn("p.cat", text, [0, 1, 3]));
  expect(refusalOf("p.cat", text, { weights: { ja: 1 } })).toContain('--weights names "ja"');
});

test("alternatives without names may count from 0", () => {
  expect(weightsIn("p.soi", "# NUMBER ALTERNATIVES: 2\n1: 1,0", [5, 2])).toEqual([{ 0: 2, 1: 5 }]);
});

test("the old format is known by its content, and its counts are checked", () => {
  const old = "2\n1,Red, dark \n2,Blue \n3,3,2\n2,2,1\n1,{1,2}\n";
  const [blueFirst, tied] = [
    { Blue: 5, "Red, dark": 2 },
    { Blue: 5, "Red, dark": 5 },
  ];
  expect(weightsIn("p.txt", old, [5, 2])).toEqual([blueFirst, blueFirst, tied]);
  expect(refusalOf("p.toc", old.replace("1,{1,2}", ""), { weights: [1] })).toContain(
    "line 4: the header says 3 voters",
  );
  expect(refusalOf("p.toc", old.replace("3,3,2", "3"), { weights: [1] })).toContain("line 4: PrefLib's old format has");
});
