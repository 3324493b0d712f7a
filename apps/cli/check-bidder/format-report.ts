import { exact, type Statement, shortList } from "#conformance/finding.js";
import type { CheckResult, Report } from "#conformance/run-checks.js";
import { counted, printable } from "#support";
import { terminalWidth, wrap } from "../output/columns.js";

const LABELS = { passed: "ok", failed: "FAILED", warning: "warning", skipped: "skipped" } as const;
const MARGIN = " ".repeat(9);
const OUTPUT_LINES = 25;

function indented(text: string, margin = MARGIN): string[] {
  return wrap(text, terminalWidth() - margin.length).map((line) => margin + line);
}

function formatStatement({ bundle, value, asked }: Statement): string[] {
  const statement = indented(`v({${shortList(bundle)}}) = ${exact(value)}`, `${MARGIN}  `);
  return asked ? [...statement, ...indented(asked, `${MARGIN}    `)] : statement;
}

/** Undefined for a check that was skipped because of an earlier one: the summary counts those. */
export function formatResult({ title, status, message, answers = [], advice }: CheckResult): string | undefined {
  const heading = LABELS[status].padEnd(MARGIN.length) + title;
  if (message === undefined) return status === "skipped" ? undefined : heading;
  const lines = [
    ...message.split("\n").flatMap((line) => indented(line)),
    ...answers.flatMap(formatStatement),
    ...(advice ? indented(advice) : []),
  ];
  return [heading, ...lines].join("\n");
}

function formatOutput(output: string): string {
  const lines = output.trimEnd().split(/\r?\n/).slice(-OUTPUT_LINES);
  const quoted = lines.map((line) => `  | ${printable(line.replaceAll("\t", "    "))}`);
  return `The last that the agent printed:\n${quoted.join("\n")}\n\n`;
}

export function formatSummary({ passed, checks, output }: Report): string {
  const count = (status: CheckResult["status"]): number => checks.filter((check) => check.status === status).length;
  if (passed) {
    return `The agent passed${count("warning") > 0 ? `, with ${counted(count("warning"), "warning")}` : ""}.`;
  }
  const waiting = checks.filter(({ status, message }) => status === "skipped" && message === undefined).length;
  const rest = waiting > 0 ? ` ${counted(waiting, "more check")} can run once that is mended.` : "";
  return `${output.trim() ? formatOutput(output) : ""}The agent failed ${counted(count("failed"), "check")}.${rest}`;
}
