import { type Command, InvalidArgumentError, Option } from "commander";
import { LIMITS } from "#support";
import {
  addNetworkOptions,
  addSettingOptions,
  DEFAULT_PORT,
  mechanismOption,
  positiveNumber,
  wholeNumber,
} from "../options.js";
import { addScenarioOptions } from "../scenario-input.js";

const port = wholeNumber(0, 65535);

function hash(text: string): string {
  if (/^[0-9a-f]{64}$/i.test(text)) return text;
  throw new InvalidArgumentError("It must be 64 hexadecimal digits.");
}

/** The flags that `run` and `auctioneer` share. */
function addAuctionOptions(command: Command, answerSeconds: number): Command {
  command
    .option("--json", "print the result alone, as JSON")
    .option("--csv <file>", "write who got each unit of each item, as a table")
    .option("--seed <text>", "repeat an auction exactly (default: a secret random one)")
    .option("--dashboard", "serve a live view, until Ctrl-C")
    .option("--record <file>", "store the auction in a new file")
    .option("--resume", "go on from the --record file")
    .option("--log", "log connections and drops on standard error, as JSON lines");
  addSettingOptions(command.addOption(mechanismOption()));
  addScenarioOptions(command);
  return command
    .optionsGroup("Bidders:")
    .option("--answer-timeout <seconds>", "drop a bidder that is silent for so long", positiveNumber, answerSeconds)
    .option("--reconnect-timeout <seconds>", "drop a bidder that is away for so long", positiveNumber, 30);
}

function addRunCommand(program: Command): void {
  const command = program
    .command("run")
    .summary("run an auction on this machine")
    .description("Runs one auction: an auctioneer and the scenario's bidders, as separate processes on loopback.")
    .argument("<scenario>", "the items and bidders: JSON, YAML, CSV or PrefLib");
  // Dozens of processes may share two cores, so they get longer than bidders on their own machines.
  addAuctionOptions(command, 120)
    .option(
      "--processes <p>",
      "how many processes host the bidders (default: one each for up to 10, else one a core)",
      wholeNumber(1),
    )
    .addOption(new Option("--in-process", "use one process and no sockets").conflicts("processes"))
    .option("--port <port>", "the port of the auctioneer and its dashboard (default: any free one)", port)
    .action(async (path, options) => (await import("../auction/run.js")).run(path, options));
}

function addAuctioneerCommand(program: Command): void {
  const command = program
    .command("auctioneer")
    .summary("host an auction that bidders join over the network")
    .description("Waits for bidders, runs one auction among them and prints the result.")
    .argument("<scenario>", "a scenario, of which only the items are needed");
  addAuctionOptions(command, 30)
    .option(
      "--expect <n>",
      "start when so many are there (default: as in the roster or scenario)",
      wholeNumber(1, LIMITS.bidders),
    )
    .option("--deadline <seconds>", "start after so long, with those who are there", positiveNumber)
    .addOption(
      new Option("--by-hand", "serve the live view, and start only when its button is pressed")
        .implies({ dashboard: true })
        .conflicts(["expect", "deadline", "roster"]),
    );
  addNetworkOptions(command, DEFAULT_PORT).action(async (path, options) =>
    (await import("../auction/auctioneer.js")).auctioneer(path, options),
  );
}

function addBidderCommand(program: Command): void {
  program
    .command("bidder")
    .summary("bid in an auction that is hosted elsewhere")
    .description("Joins an auction and answers its value queries. The valuation itself stays in this process.")
    .argument("<url>", `the auctioneer, such as ws://localhost:${DEFAULT_PORT}`)
    .option("--name <name>", "the name to bid under (default: CANDOR_NAME, or a strategy file's own)")
    .option("--valuation <file>", "one valuation, in JSON or YAML")
    .addOption(new Option("--dealt", "in a tournament or class, use the valuation dealt").conflicts("valuation"))
    .option("--strategy <name>", "a built-in strategy, or a JavaScript or Python file (default: truthful)")
    .option("--seed <text>", "for a strategy that draws at random; never the auction's own seed")
    .option("--token-file <file>", "holds the join code or this name's token (default: CANDOR_TOKEN, if set)")
    .option("--ca <file>", "for wss://, the certificate authority to trust, in PEM")
    .option("--retry <seconds>", "how long to keep trying to reach the auctioneer (default: 300)", positiveNumber)
    .option("--json", "print the outcome alone, as JSON")
    .addHelpText("after", "\nTo keep your name if this process is restarted, set CANDOR_SECRET to a long random text.")
    .action(async (url, options) => (await import("../auction/bidder.js")).bidder(url, options));
}

function addVerifyCommand(program: Command): void {
  program
    .command("verify")
    .summary("check a stored auction by replaying it")
    .description("Replays a record with no bidder present, and checks its commitment, digests and outcome.")
    .argument("<record>", "a file made with --record")
    .option("--commitment <hash>", "also check the commitment that a bidder was given", hash)
    .option("--digest <hash>", "also check the digest that a bidder was given", hash)
    .option("--name <name>", "also check that the digest and the nonce are this bidder's")
    .option("--terms <hash>", "also check the items and settings that a bidder was told", hash)
    .option("--nonce <hex>", "also check that the draw used this nonce of a bidder", hash)
    .option("--mechanism <file>", "replay with this mechanism of your own; a record never runs code by itself")
    .option("--json", "print the verdict alone, as JSON")
    .action(async (path, options) => (await import("../auction/verify.js")).verify(path, options));
}

export function addAuctionCommands(program: Command): void {
  addRunCommand(program);
  addAuctioneerCommand(program);
  addBidderCommand(program);
  addVerifyCommand(program);
}
