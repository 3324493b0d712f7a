import { type CheckResult, runChecks } from "#conformance/run-checks.js";
import { type Setup, setupOf } from "#conformance/setup.js";
import { InputError, printable } from "#support";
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
    throw new InputError(`${printable(path)} has no bidders, so --dealt has no valuation to deal.`);
  }
  return setupOf(scenario, dealt);
}

export async function checkBidder(command: readonly string[], flags: CheckFlags): Promise<void> {
  if (command[0].trim() === "")
    throw new InputError("The command is empty. Try: candor check-bidder -- python3 bidder.py");
  const onResult = flags.json ? undefined : printResult;
  const report = await runChecks({ command, setup: await loadSetup(flags), timeout: flags.timeout, onResult });
  if (flags.json) printJson(report);
  else console.log(`\n${formatSummary(report)}`);
  if (!report.passed) process.exitCode = 1;
}
