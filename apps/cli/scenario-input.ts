import { type Command, InvalidArgumentError, Option } from "commander";
import type { ImportOptions, Scenario } from "#scenarios";
import { DECIMAL_MARKS, SHAPES } from "#scenarios/option-choices.js";
import { LIMITS } from "#support";
import { collect, wholeNumber } from "./options.js";

export type ScenarioOptions = Omit<ImportOptions, "onNote" | "onSummary">;

function parseWeights(text: string): ImportOptions["weights"] {
  const weight = (entry: string): number => {
    const value = entry.trim() === "" ? Number.NaN : Number(entry);
    if (value >= 0 && value <= LIMITS.weight) return value;
    throw new InvalidArgumentError(
      "It must be numbers from 0 to 1e12, such as 3,1, or words with them: yes=3,maybe=1.",
    );
  };
  if (!text.includes("=")) return text.split(",").map(weight);
  // A word may hold a comma, as "Yes, gladly" does, so only a comma after a number ends an entry.
  const entries = text.split(/(?<==[^,=]*),/).map((entry) => {
    const [, word = "", value = ""] = /^\s*(\S.*)=(.*)$/s.exec(entry) ?? [];
    return [word.trim(), weight(value)] as const;
  });
  if (new Set(entries.map(([word]) => word.toLowerCase())).size === entries.length) return Object.fromEntries(entries);
  throw new InvalidArgumentError("It must name each word once.");
}

function fileOptions(): Option[] {
  return [
    new Option("--weights <list>", "values of ranks or choices (5,3,1) or of words (yes=3,maybe=1)").argParser(
      parseWeights,
    ),
    new Option("--capacity <k>", "how many items a bidder can use (default: all)").argParser(wholeNumber(0)),
    new Option("--supply <units>", "the units of each item (default: 1)").argParser(wholeNumber(1)),
    new Option("--encoding <name>", "the file's encoding, if in doubt, such as windows-1250"),
  ];
}

function spreadsheetOptions(): Option[] {
  return [
    new Option("--shape <shape>", "what the rows and columns are").choices(SHAPES),
    new Option("--transpose", "a row is an item, and a column a bidder"),
    new Option("--no-transpose", "a row is a bidder, whatever its heading"),
    new Option("--header-row <n>", "the line of the header, or 0 for none").argParser(wholeNumber(0)),
    new Option("--bidder-column <column>", "the bidders' names, or 0 for none"),
    new Option("--item-column <column>", "the items' names, or lists of them"),
    new Option("--value-column <column>", "the value of each bid"),
    new Option("--capacity-column <column>", "how many items each bidder can use"),
    new Option("--supply-from <name>", "the row or column with the units of each item"),
    new Option("--ignore <names>", "columns or rows to leave out").argParser(collect),
    new Option("--keep <names>", "columns or rows that are items or bidders after all").argParser(collect),
    new Option("--sheet <name>", "a workbook's sheet (default: the first)"),
    new Option("--delimiter <character>", "what stands between cells").argParser((text) =>
      /^(tab|\\t)$/.test(text) ? "\t" : text,
    ),
    new Option("--decimal <mark>", "the decimal mark").choices(DECIMAL_MARKS),
  ];
}

/** The flags that say how to read a scenario's file. */
export function addScenarioOptions(command: Command): Command {
  for (const option of fileOptions()) command.addOption(option.helpGroup("Reading the file:"));
  const group = "Reading a spreadsheet (a column goes by its heading, or its number from 1):";
  for (const option of spreadsheetOptions()) command.addOption(option.helpGroup(group));
  return command;
}

/** Reads a scenario, and tells the user on standard error how it was read, and then of any doubts. */
export async function loadScenario(path: string, flags: ScenarioOptions): Promise<Scenario> {
  const { readScenario } = await import("#scenarios");
  const ours = [...fileOptions(), ...spreadsheetOptions()].map((option) => option.attributeName());
  const notes: string[] = [];
  try {
    return readScenario(path, {
      ...Object.fromEntries(Object.entries(flags).filter(([name]) => ours.includes(name))),
      onSummary: (summary) => console.error(`candor: ${summary}`),
      onNote: (note) => notes.push(note),
    });
  } finally {
    for (const note of notes) console.error(`candor: note: ${note}`);
  }
}
