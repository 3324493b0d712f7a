import { counted, type InputError, printable, quote } from "#support";
import type { ImportOptions } from "./import-options.js";
import type { Scenario, ScenarioBidder } from "./scenario.js";
import { fileError } from "./text/source.js";

/** A scenario, and how it was got from a file. Each phrase completes a line of the summary. */
export interface Reading {
  readonly scenario: Scenario;
  /** After "read bids.csv as". */
  readonly shape: string;
  /** After "3 bidders,". */
  readonly naming: string;
  /** What the values were made from. */
  readonly values: string;
}

/** A line's number, or a place in words. */
export type FilePlace = number | string;

export const NO_COLOURS = " Write a number or a word in each cell: colours are not read.";

const MOST_LISTED = 4;
const MOST_LEFT_OUT = 8;

/** The first few of what may be many. */
export function firstOf(entries: readonly string[], most = MOST_LISTED, separator = ", "): string {
  const rest = entries.length - most;
  return rest > 1 ? `${entries.slice(0, most).join(separator)} and ${counted(rest, "other")}` : entries.join(separator);
}

function span(numbers: readonly number[]): string {
  const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
  return least === most ? `${least}` : `${least} to ${most}`;
}

function describeLimits({ items, bidders }: Scenario): string {
  const units = span(items.map(({ supply }) => supply));
  const supplies = `${units} ${units === "1" ? "unit" : "units"} of each item`;
  if (bidders.some(({ valuation }) => valuation.kind === "xor")) return `${supplies}; one bid counts for each bidder`;
  const capacities = bidders.flatMap(({ valuation }) =>
    valuation.kind === "unit-demand" ? 1 : valuation.kind === "uniform" ? valuation.capacity : [],
  );
  if (capacities.length === 0) return `${supplies}; a bidder can use any number of items (see --capacity)`;
  const others = bidders.length - capacities.length;
  return `${supplies}; a capacity of ${span(capacities)}${others > 0 ? `, and none for ${counted(others, "bidder")}` : ""}`;
}

/** All that the user is told about one file. */
export class Reporter {
  private readonly leftOut: string[] = [];

  constructor(
    readonly fileName: string,
    private readonly listeners: Pick<ImportOptions, "onNote" | "onSummary">,
  ) {}

  refusal(reason: string, place?: FilePlace): InputError {
    if (typeof place === "string") return fileError(`${this.fileName}, ${place}`, reason);
    return fileError(this.fileName, reason, place);
  }

  note(note: string, place?: FilePlace): void {
    this.listeners.onNote?.(this.refusal(note, place).message);
  }

  leaveOut(what: string, place?: FilePlace): void {
    if (this.listeners.onSummary) this.leftOut.push(what);
    else this.note(`left out ${what}.`, place);
  }

  /** The last check of any reading: a market in which nothing can be sold is seldom what the file meant. */
  doubtEmpty({ bidders }: Scenario, hint = ""): void {
    const wantsNothing = ({ valuation }: ScenarioBidder): boolean =>
      valuation.kind === "xor"
        ? valuation.bids.every(({ value }) => value === 0)
        : "weights" in valuation && Object.keys(valuation.weights).length === 0;
    if (bidders.length === 0) this.note("found items, but no bidder.");
    else if (bidders.every(wantsNothing)) this.note(`every value is 0, so nobody can win anything.${hint}`);
  }

  summarize({ scenario, shape, naming, values }: Reading): void {
    const names = (entries: readonly { name: string }[]): string =>
      entries.length === 0 ? "" : `: ${firstOf(entries.map(({ name }) => quote(name)))}`;
    const { bidders, items } = scenario;
    const lines = [
      `read ${printable(this.fileName)} as ${shape}`,
      `${counted(bidders.length, "bidder")}, ${naming}${names(bidders)}`,
      `${counted(items.length, "item")}${names(items)}`,
      `values: ${values}`,
      `limits: ${describeLimits(scenario)}`,
      `left out: ${firstOf(this.leftOut, MOST_LEFT_OUT, "; ") || "nothing"}`,
    ];
    this.listeners.onSummary?.(lines.join("\n  "));
  }
}
