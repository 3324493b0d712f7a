import { accessSync, constants, existsSync, readFileSync } from "node:fs";
import { isStrategyFile } from "#bidder/strategies";
import { type CheckResult, runChecks } from "#conformance/run-checks.js";
import { type Setup, setupOf } from "#conformance/setup.js";
import { InputError, printable } from "#support";
import { openStrategyFile } from "#user-files/strategy-file.js";
import { printJson } from "../output/json.js";
import { loadScenario, type ScenarioOptions } from "../scenario-input.js";
import { formatResult, formatSummary } from "./format-report.js";

interface CheckFlags extends ScenarioOptions {
  readonly scenario?: string;
  readonly dealt?: boolean;
  readonly timeout: number;
  readonly json?: boolean;
}

function printResult(result: CheckResult): void {
  const text = formatResult(result);
  if (text !== undefined) console.log(text);
}

async function loadSetup(flags: CheckFlags): Promise<Setup> {
  const { scenario: path, dealt = false } = flags;
  if (path === undefined) return setupOf(undefined, true);
  const scenario = await loadScenario(path, flags);
  if (scenario.items.length === 0) throw new InputError(`${printable(path)} has no items to ask about.`);
  if (dealt && scenario.bidders.length === 0) {
    throw new InputError(`${printable(path)} has no bidders, so there is no valuation to deal.`);
  }
  return setupOf(scenario, dealt);
}

/** A script that the shell can start is a whole agent, whatever its ending. */
function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return path.includes("/") && readFileSync(path, "latin1").startsWith("#!");
  } catch {
    return false;
  }
}

function namesStrategyFile([word, ...more]: readonly string[]): boolean {
  const isOnePath = more.length === 0 && (existsSync(word) || !/\s/.test(word));
  return isOnePath && isStrategyFile(word) && !isProgram(word);
}

/** The file is tried as it would join over the network. */
async function commandFor(path: string, timeout: number): Promise<string[]> {
  (await openStrategyFile(path, timeout)).player.stop();
  return [process.execPath, process.argv[1], "bidder", "{url}", "--strategy", path];
}

export async function checkBidder(words: readonly string[], flags: CheckFlags): Promise<void> {
  if (words[0].trim() === "")
    throw new InputError("The command is empty. Try: candor check-bidder -- python3 bidder.py");
  const isFile = namesStrategyFile(words);
  const setup = await loadSetup({ ...flags, dealt: isFile || flags.dealt });
  const command = isFile ? await commandFor(words[0], flags.timeout) : words;
  const onResult = flags.json ? undefined : printResult;
  const report = await runChecks({ command, setup, timeout: flags.timeout, onResult });
  if (flags.json) printJson(report);
  else console.log(`\n${formatSummary(report)}`);
  if (!report.passed) process.exitCode = 1;
}
