import { format, parse } from "node:path";
import { readRecord, verifyRecord } from "#auctioneer";
import { isClassFile, readClass, resultOf, sheetsOf } from "#classroom";
import { isRecordOf } from "#studies/study-record.js";
import { InputError, printable } from "#support";
import { standingsCsv } from "#tournament";
import { reportOfExperiment } from "../experiment/report-of-record.js";
import { History } from "../server/history.js";
import { reportOfRecord } from "../tournament/report-of-record.js";
import { checkReplaceable } from "./replaceable.js";
import { type Report, revealsBids } from "./report.js";
import { checkCsvTarget, writeCsv } from "./write-csv.js";
import { writeReport } from "./write-report.js";

async function replay(path: string): Promise<Extract<Report, { kind: "auction" }>> {
  const { items, settings, result } = readRecord(path);
  const history = new History(items, settings);
  // A replay's pace is not the auction's.
  const verdict = await verifyRecord(path, { onEvent: (event) => event.type !== "round" && history.notice(event) });
  if (verdict.status === "valid") return { kind: "auction", view: history.view() };
  if (verdict.status === "invalid" || !result) {
    const advice = verdict.status === "unfinished" ? " Finish the auction with --resume." : "";
    throw new InputError(`Cannot report ${printable(path)}: ${verdict.reason}.${advice}`);
  }
  const why = verdict.status === "other-engine" ? verdict.reason : "candor verify --mechanism FILE replays it";
  const caveat = `The result is shown as it was stored, unchecked and without its search: ${why}.`;
  history.notice({ type: "started", bidders: result.bidders.map(({ name }) => name) });
  history.notice({ type: "finished", result });
  return { kind: "auction", view: history.view(), caveat };
}

function lessonOf(path: string): Extract<Report, { kind: "class" }> {
  const { lesson } = readClass(path);
  const result = resultOf(lesson);
  if (result.auctions.length === 0) throw new InputError(`Cannot report ${printable(path)}: no auction was held yet.`);
  return { kind: "class", result, sheets: sheetsOf(lesson) };
}

async function reportOf(record: string): Promise<Report> {
  if (isClassFile(record)) return lessonOf(record);
  if (isRecordOf("experiment", record)) return reportOfExperiment(record);
  return isRecordOf("tournament", record) ? reportOfRecord(record) : replay(record);
}

function csvOfReport(report: Report): string {
  if (report.kind === "tournament") return standingsCsv(report.result);
  if (report.kind === "class") return report.sheets["class.csv"];
  return report.kind === "auction" ? (report.view.csv ?? "") : report.csv;
}

/** Returns where the page or table went, and any caveat that it carries. */
export async function reportRecord(
  record: string,
  output?: string,
): Promise<{ path: string; revealsBids: boolean; caveat?: string }> {
  const { dir, name } = parse(record);
  const path = output ?? format({ dir, name, ext: ".html" });
  const isMapping = /\.csv$/i.test(path);
  if (!isMapping) checkReplaceable(path, "--output");
  const report = await reportOf(record);
  if (isMapping) {
    const csv = csvOfReport(report);
    checkCsvTarget(path, csv, "--output");
    writeCsv(path, csv);
  } else writeReport(report, path);
  return { path, revealsBids: revealsBids(report), caveat: "caveat" in report ? report.caveat : undefined };
}
