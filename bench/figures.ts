import type { AuctionResult } from "#auctioneer";
import { sum } from "#support";
import { ROUND_TRIP_MS, runAuction, runDistantAuction, runIntegerProgram } from "./contenders.js";
import type { IntegerProgramVcg } from "./integer-program-vcg.js";
import type { Measured } from "./measured-process.js";

export interface OwnFigures {
  readonly name: string;
  readonly sockets: Measured<AuctionResult>;
  readonly inProcess: Measured<AuctionResult>;
}

export interface Figures extends OwnFigures {
  readonly distant: Measured<AuctionResult>;
  readonly program: Measured<IntegerProgramVcg>;
}

export interface Effort {
  readonly repeats: number;
  readonly programSeconds: number;
}

/** The run with the median time. */
async function medianOf(
  repeats: number,
  run: () => Promise<Measured<AuctionResult>>,
): Promise<Measured<AuctionResult>> {
  const runs: Measured<AuctionResult>[] = [];
  while (runs.length < repeats) runs.push(await run());
  return runs.sort((a, b) => a.output.cost.seconds - b.output.cost.seconds)[repeats >> 1];
}

export async function measureAuction(
  name: string,
  path: string,
  { repeats }: Effort,
  flags: readonly string[] = [],
): Promise<OwnFigures> {
  return {
    name,
    sockets: await medianOf(repeats, () => runAuction(path, ...flags)),
    inProcess: await medianOf(repeats, () => runAuction(path, ...flags, "--in-process")),
  };
}

export async function measureMarket(name: string, path: string, effort: Effort): Promise<Figures> {
  const { repeats, programSeconds } = effort;
  return {
    ...(await measureAuction(name, path, effort)),
    distant: await medianOf(repeats, () => runDistantAuction(path)),
    program: await runIntegerProgram(path, programSeconds),
  };
}

export interface BestFigures {
  readonly name: string;
  readonly submodular: Measured<AuctionResult>;
  readonly usual: Measured<AuctionResult>;
  readonly program: Measured<IntegerProgramVcg>;
}

/** submodular-vcg, the default mechanism and the integer program, each in one process. */
export async function measureBest(name: string, path: string, effort: Effort): Promise<BestFigures> {
  const run = (...flags: string[]) => medianOf(effort.repeats, () => runAuction(path, "--in-process", ...flags));
  return {
    name,
    submodular: await run("--mechanism", "submodular-vcg"),
    usual: await run(),
    program: await runIntegerProgram(path, effort.programSeconds),
  };
}

const whole = (value: number): string => Math.round(value).toLocaleString("en-US");
const time = (seconds: number): string => `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
const times = (ratio: number): string => `${ratio >= 100 ? whole(ratio) : ratio.toPrecision(2)}×`;
const seconds = ({ output }: Measured<AuctionResult>): number => output.cost.seconds;

function memory({ peaks }: Measured<unknown>, only?: string): string {
  return `${whole(sum(peaks.map(({ script, mebibytes }) => (only && script !== only ? 0 : mebibytes))))} MiB`;
}

function isFinished({ program }: Pick<Figures, "program">): boolean {
  return program.output.finishedSolves > program.output.bidders.length;
}

function programTime(figures: Pick<Figures, "program">): string {
  const { seconds, finishedSolves, bidders } = figures.program.output;
  return isFinished(figures) ? time(seconds) : `> ${time(seconds)} (${finishedSolves} of ${bidders.length + 1} solves)`;
}

function shareOfBest({ output }: Measured<AuctionResult>, program: Measured<IntegerProgramVcg>): string {
  const { welfare, exact } = program.output.best;
  return `${exact ? "" : "≥ "}${((100 * output.expectedWelfare) / welfare).toFixed(1)}%`;
}

type Columns<Row = Figures> = Readonly<Record<string, (figures: Row, first: Row) => string>>;

export const TIME: Columns = {
  Sockets: ({ sockets }) => time(seconds(sockets)),
  "Whole command": ({ sockets }) => time(sockets.wallSeconds),
  "In-process": ({ inProcess }) => time(seconds(inProcess)),
  [`At ${ROUND_TRIP_MS} ms`]: ({ distant }) => time(seconds(distant)),
  "Integer program": programTime,
  "Sockets / in-process": ({ sockets, inProcess }) => times(seconds(sockets) / seconds(inProcess)),
  "Sockets / program": (figures) =>
    `${isFinished(figures) ? "" : "< "}${times(seconds(figures.sockets) / figures.program.output.seconds)}`,
};

export const COST: Columns = {
  Queries: ({ sockets }) => whole(sockets.output.cost.queries),
  Rounds: ({ sockets }) => whole(sockets.output.cost.rounds),
  Wire: ({ sockets }) => `${(sockets.output.cost.bytes / 1e6).toFixed(2)} MB`,
  Auctioneer: ({ sockets }) => memory(sockets, "auctioneer-process"),
  "All processes": ({ sockets }) => memory(sockets),
  "In-process": ({ inProcess }) => memory(inProcess),
  "Integer program": ({ program }) => memory(program),
  "Welfare / best": ({ sockets, program }) => shareOfBest(sockets, program),
};

export const BEST: Columns<BestFigures> = {
  Welfare: ({ submodular, program }) => shareOfBest(submodular, program),
  Certified: ({ submodular: { output } }) =>
    output.certified ? "yes" : `no, maxGain ${whole(Math.max(...output.bidders.map(({ maxGain = 0 }) => maxGain)))}`,
  Queries: ({ submodular }) => whole(submodular.output.cost.queries),
  Rounds: ({ submodular }) => whole(submodular.output.cost.rounds),
  Time: ({ submodular }) => time(seconds(submodular)),
  Memory: ({ submodular }) => memory(submodular),
  "Default: welfare": ({ usual, program }) => shareOfBest(usual, program),
  "Default: queries": ({ usual }) => whole(usual.output.cost.queries),
  "Default: time": ({ usual }) => time(seconds(usual)),
  "Integer program": programTime,
};

/** The median bidder's, as a share of the mean bidder's value. */
function relativeMaxGain({ bidders, rangeValue = 0 }: AuctionResult): number {
  const gains = bidders.map(({ maxGain = 0 }) => maxGain).sort((a, b) => a - b);
  return gains[gains.length >> 1] / (rangeValue / bidders.length);
}

export const BOUNDS: Columns<OwnFigures> = {
  Basis: ({ sockets: { output } }) => `${output.basis}${output.certified ? "" : ", not certified"}`,
  maxGain: ({ sockets }) => `${(100 * relativeMaxGain(sockets.output)).toPrecision(2)}%`,
  Queries: ({ sockets }) => whole(sockets.output.cost.queries),
  Rounds: ({ sockets }) => whole(sockets.output.cost.rounds),
  Sockets: ({ sockets }) => time(seconds(sockets)),
  "Whole command": ({ sockets }) => time(sockets.wallSeconds),
  "In-process": ({ inProcess }) => time(seconds(inProcess)),
  Auctioneer: ({ sockets }) => memory(sockets, "auctioneer-process"),
};

export const GROWTH: Columns = {
  Sockets: (figures, first) => times(seconds(figures.sockets) / seconds(first.sockets)),
  "In-process": (figures, first) => times(seconds(figures.inProcess) / seconds(first.inProcess)),
  Queries: ({ sockets }, first) => times(sockets.output.cost.queries / first.sockets.output.cost.queries),
  "Integer program": (figures, first) =>
    `${isFinished(figures) ? "" : "> "}${times(figures.program.output.seconds / first.program.output.seconds)}`,
};

export function markdownColumns<Row extends { readonly name: string }>(
  columns: Columns<Row>,
  rows: readonly Row[],
): string {
  const titles = ["Market", ...Object.keys(columns)];
  const body = rows.map((row) => [row.name, ...Object.values(columns).map((cell) => cell(row, rows[0]))]);
  const widths = titles.map((title, column) => Math.max(title.length, ...body.map((cells) => cells[column].length)));
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join(" | ")} |`;
  const rule = widths.map((width, column) => (column === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  return [titles, rule, ...body].map(line).join("\n");
}
