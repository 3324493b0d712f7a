import { type Command, Option } from "commander";
import { CLASS_LIMITS, CLASS_MECHANISMS } from "#classroom/plan.js";
import { LIMITS } from "#support";
import {
  addNetworkOptions,
  addSettingOptions,
  DEFAULT_PORT,
  mechanismsOption,
  positiveNumber,
  wholeNumber,
} from "../options.js";
import { addScenarioOptions } from "../scenario-input.js";

export function addClassroomCommand(program: Command): void {
  const { smallestGroup, largestGroup, clockSeconds } = CLASS_LIMITS;
  const command = program
    .command("classroom")
    .summary("let a room find out whether lying pays")
    .description(
      "Hosts a class: people join by phone, are dealt values, bid in many auctions and see what the truth would " +
        "have earned. The class is stored as it goes, and the same command resumes it after a crash.",
    )
    .argument("[scenario]", "a market of up to 12 items to deal (default: small generated ones)")
    .option("--json", "print the result alone, as JSON")
    .option("--csv <file>", "write a row for each seat of each auction")
    .option("--bids-csv <file>", "write a row for each item of each seat: its value and its report")
    .option("--gradebook <file>", "write a row for each person, as CSV")
    .option("--seed <text>", "repeat the groups, values and draws (default: a secret random one)")
    .option("--record <file>", "store the class here, or go on from it (default: class-DATE-….candor)")
    .option("--resume", "go on with this folder's latest class, even if it has ended")
    .addOption(new Option("--new", "start a new class, though one was cut short").conflicts("resume"))
    .optionsGroup("The lesson:")
    .addOption(
      mechanismsOption("repeat it, and they take turns (default: first price, ours, exact VCG)", CLASS_MECHANISMS),
    )
    .option("--group-size <g>", "bidders in each auction (default: 4)", wholeNumber(smallestGroup, largestGroup))
    .option("--clock <seconds>", "close bidding after so long", wholeNumber(1, clockSeconds))
    .option("--expect <n>", "start the first auction when so many have joined", wholeNumber(1, LIMITS.bidders))
    .option("--auctions <a>", "end after so many; with --expect, run unattended", wholeNumber(1))
    .option("--answer-timeout <seconds>", "drop a program that is silent for so long (default: 30)", positiveNumber)
    .option("--reconnect-timeout <seconds>", "stop waiting for a bidder that is away (default: 30)", positiveNumber)
    .action(async (path, options) => (await import("../classroom/classroom.js")).classroom(path, options));
  addNetworkOptions(addScenarioOptions(addSettingOptions(command)), DEFAULT_PORT);
  command.options.find(({ long }) => long === "--choose")?.hideHelp();
  const host = command.options.find(({ long }) => long === "--host");
  if (host) host.description = "0.0.0.0 lets phones in, with a join code in the QR code (default: 127.0.0.1)";
}
