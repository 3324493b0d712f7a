import type { Command } from "commander";
import { positiveNumber } from "../options.js";
import { addScenarioOptions } from "../scenario-input.js";

const EXAMPLES = `
The command finds its auctioneer in CANDOR_URL, CANDOR_NAME and CANDOR_TOKEN, as
in a tournament. {url} in the command also stands for the address. A command
given as one quoted word goes to the shell. It is not sandboxed.

Examples:
  candor check-bidder my_strategy.py
  candor check-bidder -- python3 bidder.py
  candor check-bidder --scenario market.json -- \\
    candor bidder {url} --name ada --valuation ada.json`;

export function addAgentCommands(program: Command): void {
  const command = program
    .command("check-bidder")
    .summary("try an agent against the protocol and the model")
    .description(
      "Starts a strategy file or an agent, puts every kind of query to it, and says what is wrong. Status 1 if a check fails.",
    )
    .usage("[options] <strategy file> | [options] -- <command...>")
    .argument("<command...>", "a strategy file in JavaScript or Python, or what starts the agent")
    .option("--scenario <file>", "sell its items, and deal no valuation (default: 20 items, and dealt valuations)")
    .option("--dealt", "also deal the valuations of the scenario's bidders, as a tournament does")
    .option("--timeout <seconds>", "for an answer; the agent has three times that to connect", positiveNumber, 5)
    .option("--json", "print the report alone, as JSON")
    .showHelpAfterError("Put -- before the agent's command, as in: candor check-bidder -- python3 bidder.py")
    .addHelpText("after", EXAMPLES);
  addScenarioOptions(command).action(async (words, options) => {
    const { checkBidder } = await import("../check-bidder/check-bidder.js");
    await checkBidder(words, options);
  });
}
