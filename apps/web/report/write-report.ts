import { createHash } from "node:crypto";
import { htmlPage, readBundle } from "../server/html.js";
import { writeOutput } from "./output-file.js";
import { type Report, revealsBids } from "./report.js";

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

export const writeReport = (report: Report, path: string): void =>
  writeOutput(path, reportPage(report), revealsBids(report));
