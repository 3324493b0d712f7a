import { type Command, Option } from "commander";
import { MODELS } from "#scenarios/option-choices.js";
import { LIMITS } from "#support";
import { wholeNumber } from "../options.js";
import type { GenerateFlags } from "../print-scenario.js";
import { addScenarioOptions, loadScenario, type ScenarioOptions } from "../scenario-input.js";

const GENERATE_HELP = `
Kinds: additive, unit-demand, uniform, partition, laminar, graphic, transversal,
linear, paving, coverage, sum.

Examples:
  candor generate --bidders 10 --items 40 --seed demo > market.json
  candor generate --kinds graphic,linear --supply 2 | candor run -
  candor generate --model gsvm --seed 101 | candor compare -`;

const IMPORT_HELP = `
A spreadsheet has a row for each bidder and a column for each item. The capacity
column and the supply row may be left out:

  bidder,north,south,capacity
  ada,10,6,1
  ben,8,7,2
  supply,1,2,

Other shapes are recognised too, and standard error says how the file was read:

  matrix    as above, of numbers, ranks or words; also the export of a form
  bids      a row for each bid, as from OpenReview, EasyChair or HotCRP
  choices   columns of first, second and third choices
  lists     a list of items in one cell
  bundles   a row for each bid on a bundle

Examples:
  candor import bids.xlsx > market.json
  candor import responses.csv --weights 5,3,1 --capacity 1 --supply 20
  candor import reviews.csv --weights yes=3,maybe=1 --capacity 6 --supply 3`;

const JSON_HELP = "changes nothing: a scenario is always printed as JSON";

export function addFileCommands(program: Command): void {
  program
    .command("generate")
    .summary("print a random scenario")
    .description("Make up items and bidders at random, and print them as a scenario in JSON.")
    .option("--bidders <n>", "how many bidders", wholeNumber(0, LIMITS.bidders), 4)
    .option("--items <m>", "how many items", wholeNumber(1, LIMITS.items), 8)
    .option("--seed <text>", "the same seed gives the same scenario (default: a random one)")
    .option("--kinds <list>", 'kinds that bidders take in turn, or "all" (default: coverage,partition,uniform)')
    .option(
      "--interest <k>",
      "how many items each bidder values (default: 40, or all if fewer)",
      wholeNumber(1, LIMITS.items),
    )
    .option("--supply <units>", "the units of each item (default: 1)", wholeNumber(1))
    .addOption(
      new Option("--model <name>", "a standard market; --seed is the number of its instance")
        .choices(MODELS)
        .conflicts(["bidders", "items", "kinds", "interest", "supply"]),
    )
    .option("--json", JSON_HELP)
    .addHelpText("after", GENERATE_HELP)
    .action(async (flags: GenerateFlags) => {
      const { printRandomScenario } = await import("../print-scenario.js");
      printRandomScenario(flags);
    });

  addScenarioOptions(program.command("import"))
    .summary("print a spreadsheet or another tool's file as a scenario")
    .description("Read a file of bids or preferences, and print it as a scenario in JSON.")
    .argument("<file>", "CSV, TSV, Excel, PrefLib, Pabulib, fairpyx, CATS or SATS; - for standard input")
    .option("--json", JSON_HELP)
    .addHelpText("after", IMPORT_HELP)
    .action(async (file: string, options: ScenarioOptions) => {
      const { printScenario } = await import("../print-scenario.js");
      printScenario(await loadScenario(file, options));
    });

  program
    .command("examples")
    .summary("copy the manual's examples into a folder")
    .description("Copy the scenarios, strategies and mechanisms that the manual uses. No file is overwritten.")
    .argument("[folder]", "where they go", "examples")
    .action(async (folder: string) => (await import("../copy-examples.js")).copyExamples(folder));
}
