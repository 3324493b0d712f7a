import { createHash } from "node:crypto";
import { chmodSync, statSync, writeFileSync } from "node:fs";
import { causeOf, InputError, printable } from "#support";
import { htmlPage, readBundle } from "../server/html.js";
import { type Report, revealsBids } from "./report.js";

const OWNER_ONLY = 0o600;
const TITLES: Record<Report["kind"], string> = {
  auction: "Auction report",
  tournament: "Tournament report",
  experiment: "Experiment report",
  class: "Class report",
};

const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** JSON that cannot end or upset the element that holds it, whatever its strings say. */
const inertJson = (value: unknown): string => JSON.stringify(value).replaceAll("<", "\\u003c");

function reportPage(report: Report): string {
  const [script, style] = [readBundle("report.js"), readBundle("report.css")];
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; img-src data:`;
  return htmlPage(
    TITLES[report.kind],
    `<meta http-equiv="Content-Security-Policy" content="${policy}">\n<style>${style}</style>`,
    [
      `<script type="application/json" id="report">${inertJson(report)}</script>`,
      `<script type="module">${script}</script>`,
      `<script type="application/json" id="licences">${inertJson(readBundle("report.licences.txt"))}</script>`,
    ].join("\n"),
  );
}

export function writeForOwner(path: string, text: string): void {
  // `mode` counts only for a new file. A device, such as /dev/stdout, keeps its own.
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) chmodSync(path, OWNER_ONLY);
  writeFileSync(path, text, { mode: OWNER_ONLY });
}

export function writeReport(report: Report, path: string): void {
  const page = reportPage(report);
  try {
    if (revealsBids(report)) writeForOwner(path, page);
    else writeFileSync(path, page);
  } catch (error) {
    throw new InputError(`Cannot write the report to ${printable(path)}: ${causeOf(error)}.`);
  }
}
