import type { Command } from "commander";
import { addSettingOptions, mechanismsOption, positiveNumber } from "../options.js";
import { addScenarioOptions } from "../scenario-input.js";

export function addCompareCommand(program: Command): void {
  const command = program
    .command("compare")
    .summary("compare the mechanisms on one scenario")
    .description("Run every mechanism that applies, side by side, against the best allocation.")
    .argument("<scenario>", "the items and the bidders' valuations")
    .option("--json", "print the comparison as JSON")
    .option("--seed <text>", "makes the comparison repeatable (default: a random one)")
    .option("--time-limit <seconds>", "for the best allocation; after it, an upper bound (default: 30)", positiveNumber)
    .addOption(
      mechanismsOption("repeat it to choose; files alone are added to the built-in ones. mlca runs only if named"),
    )
    .action(async (path, options) => (await import("../comparison/compare.js")).compare(path, options));
  addScenarioOptions(addSettingOptions(command));
}
