#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { InputError, messageOf } from "#support";
import packageJson from "../../package.json" with { type: "json" };
import { addAgentCommands } from "./commands/agents.js";
import { addAuctionCommands } from "./commands/auction.js";
import { addClassroomCommand } from "./commands/classroom.js";
import { addCompareCommand } from "./commands/compare.js";
import { addExperimentCommand } from "./commands/experiment.js";
import { addFileCommands } from "./commands/files.js";
import { addReportCommand } from "./commands/report.js";
import { addStrategyCommands } from "./commands/strategies.js";

const program = new Command("candor")
  .description(`${packageJson.description}.`)
  .version(packageJson.version)
  .showSuggestionAfterError()
  .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, "candor:")) })
  .exitOverride();

// Each command imports its work when it runs, so that a process loads only what it uses.
addAuctionCommands(program);
addClassroomCommand(program);
addFileCommands(program);
addCompareCommand(program);
addExperimentCommand(program);
addStrategyCommands(program);
addReportCommand(program);
addAgentCommands(program);

// A reader such as `head` may close the pipe early. The command goes on, so that its status is still its verdict.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  console.error(`candor: cannot write the output: ${error.message}`);
  process.exit(1);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    console.error(process.env.CANDOR_DEBUG ? error : `candor: ${messageOf(error)}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
