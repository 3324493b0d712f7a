import { format, parse } from "node:path";
import { readRecord, verifyRecord } from "#auctioneer";
import { isClassFile, readClass, resultOf, sheetsOf } from "#classroom";
import { experimentCsv } from "#studies/experiment/rows.js";
import { readExperimentRecord } from "#studies/experiment/store.js";
import { resultOf as experimentResultOf } from "#studies/experiment/summary.js";
import { isRecordOf } from "#studies/study-record.js";
import { counted, InputError, printable } from "#support";
import { readTournamentRecord, standingsCsv, summariseSoFar } from "#tournament";
import { History } from "../server/history.js";
import { checkCsvTarget, checkPageTarget, writeOutput } from "./output-file.js";
import { type Report, revealsBids } from "./report.js";
import { writeReport } from "./write-report.js";

const refusal = (path: string, cause: string) => new InputError(`Cannot report ${printable(path)}: ${cause}`);

async function replay(path: string): Promise<Report> {
  const { items, settings, result } = readRecord(path);
  const history = new History(items, settings);
  // A replay's pace is not the auction's.
  const verdict = await verifyRecord(path, { onEvent: (event) => event.type !== "round" && history.notice(event) });
  if (verdict.status === "valid") return { kind: "auction", view: history.view() };
  if (verdict.status === "invalid" || !result) {
    const advice = verdict.status === "unfinished" ? " Finish the auction with --resume." : "";
    throw refusal(path, `${verdict.reason}.${advice}`);
  }
  const why = verdict.status === "other-engine" ? verdict.reason : "candor verify --mechanism FILE replays it";
  const caveat = `The result is shown as it was stored, unchecked and without its search: ${why}.`;
  history.notice({ type: "started", bidders: result.bidders.map(({ name }) => name) });
  history.notice({ type: "finished", result });
  return { kind: "auction", view: history.view(), caveat };
}

function lessonOf(path: string): Report {
  const { lesson } = readClass(path);
  const result = resultOf(lesson);
  if (result.auctions.length === 0) throw refusal(path, "no auction was held yet.");
  return { kind: "class", result, sheets: sheetsOf(lesson) };
}

function experimentOf(path: string): Report {
  const { stored, finished } = readExperimentRecord(path);
  if (finished.size === 0) throw refusal(path, "it has no rows yet. Go on with --resume.");
  const [result, planned] = [experimentResultOf(stored, finished), stored.markets.length * stored.repeats];
  const caveat = `The experiment is unfinished: these figures are of ${finished.size} of its ${counted(planned, "market")}.`;
  return { kind: "experiment", result, csv: experimentCsv(result), ...(finished.size < planned && { caveat }) };
}

function tournamentOf(path: string): Report {
  const { tournament, played } = readTournamentRecord(path);
  const result = summariseSoFar(tournament, played);
  if (!result) throw refusal(path, "standings need two whole repeats. Go on with --resume.");
  if (result.repeats === tournament.repeats) return { kind: "tournament", result };
  const caveat = `The tournament is unfinished: these standings are of ${result.repeats} of its ${tournament.repeats} repeats.`;
  return { kind: "tournament", result, caveat };
}

async function reportOf(record: string): Promise<Report> {
  if (isClassFile(record)) return lessonOf(record);
  if (isRecordOf("experiment", record)) return experimentOf(record);
  return isRecordOf("tournament", record) ? tournamentOf(record) : replay(record);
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
  if (!isMapping) checkPageTarget(path, "--output");
  const report = await reportOf(record);
  if (isMapping) {
    const csv = csvOfReport(report);
    checkCsvTarget(path, csv, "--output");
    writeOutput(path, csv);
  } else writeReport(report, path);
  return { path, revealsBids: revealsBids(report), caveat: "caveat" in report ? report.caveat : undefined };
}
