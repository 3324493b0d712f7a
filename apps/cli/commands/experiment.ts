import { type Command, InvalidArgumentError } from "commander";
import { MODELS } from "#scenarios/option-choices.js";
import { LIMITS } from "#support";
import { addSettingOptions, mechanismsOption, positiveNumber, wholeNumber, workersOption } from "../options.js";
import { addScenarioOptions } from "../scenario-input.js";

const HELP = `
Examples:
  candor experiment --bidders 4,8,16 --items 8 --repeats 20 --csv rows.csv --report sweep.html
  candor experiment --model gsvm --seed 101 --repeats 10 --mechanism exact-vcg --mechanism ./mine.mjs
  candor experiment examples/spectrum.json examples/network.yaml`;

/** Entries come with commas between them, or by repeating the flag. */
function listOf<Entry>(read: (text: string) => Entry): (text: string, earlier?: Entry[]) => Entry[] {
  return (text, earlier = []) => [...earlier, ...text.split(",").map(read)];
}

function model(text: string): string {
  if (MODELS.some((name) => name === text)) return text;
  throw new InvalidArgumentError(`Allowed choices are ${MODELS.join(", ")}.`);
}

export function addExperimentCommand(program: Command): void {
  const command = program
    .command("experiment")
    .summary("run mechanisms on many markets, with a row for each auction")
    .description("Sweep markets, repeats and mechanisms with truthful bidders, against the best allocation.")
    .argument("[scenarios...]", "markets that stay the same in every repeat")
    .optionsGroup("Generated markets:")
    .option(
      "--bidders <list>",
      "numbers of bidders, such as 4,8,16 (default: 4)",
      listOf(wholeNumber(1, LIMITS.bidders)),
    )
    .option(
      "--items <list>",
      "numbers of items, each with each of those (default: 8)",
      listOf(wholeNumber(1, LIMITS.items)),
    )
    .option("--kinds <list>", "as in candor generate")
    .option("--interest <k>", "as in candor generate", wholeNumber(1, LIMITS.items))
    .option("--model <list>", `${MODELS.join(" or ")}; the instances count up from --seed`, listOf(model))
    .optionsGroup("The sweep:")
    .option("--repeats <n>", "markets of each size (default: 20, or 1 for scenario files alone)", wholeNumber(1))
    .option("--seed <text>", "makes the rows repeatable (default: a random one)")
    .option("--lies", "also look for a lie that pays, with up to five more auctions for each row")
    .option(
      "--time-limit <seconds>",
      "for each best allocation; after it, an upper bound (default: 30)",
      positiveNumber,
    )
    .addOption(workersOption().conflicts("queue"))
    .option("--queue <url>", "leave the auctions to `candor worker` processes, through Redis")
    .optionsGroup("Output:")
    .option("--json", "print the result as JSON")
    .option("--csv <file>", "also write the rows for a spreadsheet")
    .option("--report <file>", "also write charts as an HTML page")
    .option("--record <file>", "store the rows as they come, so that it can be stopped")
    .option("--resume", "go on from the record")
    .addOption(
      mechanismsOption("repeat it for more (default: all the built-in ones that apply; mlca only with --model)"),
    )
    .addHelpText("after", HELP)
    .action(async (paths, flags) => (await import("../experiment/experiment.js")).experiment(paths, flags));
  addScenarioOptions(addSettingOptions(command));
}
