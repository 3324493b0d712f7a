import { type Command, Option } from "commander";
import {
  addNetworkOptions,
  addSettingOptions,
  collect,
  mechanismOption,
  mechanismsOption,
  positiveNumber,
  wholeNumber,
  workersOption,
} from "../options.js";
import { addScenarioOptions } from "../scenario-input.js";

function addTournamentCommand(program: Command): void {
  const rivals = new Option("--rivals <who>", "who sits in the other seats (default: truthful)");
  const command = program
    .command("tournament")
    .summary("pit bidding strategies against each other")
    .description("Play every strategy in every seat, and measure what it gains over truthful bidding.")
    .argument("<scenario>", "a scenario, or a tournament file; flags override the file")
    .addOption(mechanismsOption("the rules of the auction; repeat it to compare (default: wrapped-midr)"))
    .optionsGroup("Entrants:")
    .option("--strategy <name>", "a built-in strategy; repeat it for more (default: all)", collect)
    .option(
      "--entrant <path>",
      "add a JavaScript, TypeScript or Python file, or a folder of them; not sandboxed",
      collect,
    )
    .option("--skip-broken", "name and leave out the files that cannot load")
    .option("--command <command>", "add a shell command that joins at {url} or CANDOR_URL; not sandboxed", collect)
    .option("--timeout <seconds>", "how long an entrant may take over a batch of answers (default: 5)", positiveNumber)
    .optionsGroup("Agents that join over the network:")
    .option("--expect <n>", "wait for so many (default: as in the roster, or none)", wholeNumber(1, 1000))
    .option("--deadline <seconds>", "start after so long, with those who are there", positiveNumber);
  addNetworkOptions(command)
    .optionsGroup("Matches:")
    .option("--repeats <n>", "independent samples (default: 8, or 24 with generated markets)", wholeNumber(2))
    .option("--rounds <n>", "matches in a row in one seat, to learn from (default: 4)", wholeNumber(1))
    .addOption(rivals.choices(["truthful", "entrants"]))
    .option("--ring-size <n>", "bidders in the ring (default: half of them, and at least 2)", wholeNumber(2))
    .option("--seed <text>", "makes the standings repeatable (default: a random one)")
    .addOption(workersOption().conflicts("queue"))
    .option("--queue <url>", "leave the matches to `candor worker` processes, through Redis")
    .optionsGroup("Output:")
    .option("--json", "print the result as JSON")
    .option("--dashboard", "serve a live leaderboard, until Ctrl-C")
    .option("--csv <file>", "also write the standings for a spreadsheet")
    .option("--report <file>", "also write the result as an HTML page")
    .option("--record <file>", "store each series of matches as it ends")
    .option("--resume", "go on from the record");
  addScenarioOptions(addSettingOptions(command)).action(async (path, options) => {
    const { holdTournament } = await import("../tournament/hold-tournament.js");
    await holdTournament(path, options);
  });
}

function addWorkerCommand(program: Command): void {
  const queue = new Option("--queue <url>", "the tournament's Redis, as redis://HOST:6379");
  program
    .command("worker")
    .summary("play a tournament's or an experiment's auctions from a queue")
    .description(
      "Play the matches that `candor tournament` and `candor experiment` hand out with --queue, until stopped.",
    )
    .addOption(queue.env("CANDOR_QUEUE").makeOptionMandatory())
    .addOption(workersOption())
    .option("--allow-entrants", "run the entrants and mechanisms that the queue names; they are not sandboxed")
    .action(async (options) => {
      const { work } = await import("../tournament/work.js");
      await work(options);
    });
}

function addAuditCommand(program: Command): void {
  const command = program
    .command("audit")
    .summary("search for a profitable lie")
    .description("Try misreports for each bidder while the others are truthful, and show the best gain found.")
    .argument("<scenario>", "the market, with every bidder's true valuation")
    .option("--bidder <name>", "audit only this bidder; repeat it for more (default: all)", collect)
    .option(
      "--repeats <n>",
      "fresh seeds to measure each best lie on (default: 8, or 256 for a random one of your own)",
      wholeNumber(2, 10_000),
    )
    .option("--seed <text>", "makes the audit repeatable (default: a random one)")
    .addOption(workersOption())
    .option("--json", "print the result as JSON")
    .addOption(mechanismOption());
  addScenarioOptions(addSettingOptions(command)).action(async (path, options) => {
    const { audit } = await import("../audit/audit.js");
    await audit(path, options);
  });
}

export function addStrategyCommands(program: Command): void {
  addAuditCommand(program);
  addTournamentCommand(program);
  addWorkerCommand(program);
}
