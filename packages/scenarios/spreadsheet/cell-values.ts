import { counted, quote } from "#support";
import { faultOfValue } from "../market.js";
import { firstOf } from "../reading.js";
import {
  askForRankWeights,
  bordaPoints,
  describeRanks,
  describeWords,
  favourOf,
  isConflict,
  rankWeights,
  suggestWordWeights,
  wordKey,
  wordWeights,
} from "../weights.js";
import type { Frame } from "./frame.js";
import type { Row } from "./grid.js";
import { RANK_HEADING, words } from "./keywords.js";
import { separatorOf, shareEntries } from "./list-cells.js";
import { NumberReader } from "./number-reader.js";
import { isNumeral } from "./numerals.js";
import { rankIn } from "./ordinals.js";

/** How cells become values: as they stand, as ranks, or as words. */
interface CellMeaning {
  /** For the summary. */
  readonly description: string;
  /** Of a cell that is not blank. `what` names it in a message. */
  valueAt(row: Row, column: number, what: () => string): number;
  /** Raises any doubts, given the rows that were read and the values of each bidder. */
  check(rows: readonly Row[], values: readonly (readonly number[])[]): void;
}

/** Nearly every bidder has 1, 2, 3 and so on, each once. One in five may have slipped. */
function lookLikeRanks(values: readonly (readonly number[])[]): boolean {
  const lists = values.map((own) => own.filter(Boolean)).filter((own) => own.length > 1);
  const orders = lists.filter((own) => own.toSorted((a, b) => a - b).every((value, at) => value === at + 1));
  return orders.length > 1 && orders.length >= 0.8 * lists.length;
}

/** What to do about a cell that is no number, going by the others. */
function remedyFor(frame: Frame, columns: readonly number[], column: number): string {
  const all = columns.flatMap((other) => frame.filled(other));
  const texts = all.filter((cell) => !isNumeral(cell));
  const distinct = [...new Set(texts)];
  const title = frame.title(column);
  if (2 * texts.length <= all.length) {
    return frame.isText(column)
      ? `If ${title} holds no bids, pass --ignore ${title}.`
      : "Write a number, or leave the cell blank.";
  }
  const ranks = distinct.flatMap((cell) => rankIn(cell) ?? []);
  if (2 * ranks.length > distinct.length) return `The cells look like ranks. ${askForRankWeights(new Set(ranks).size)}`;
  if (separatorOf(frame.filled(column)))
    return `If ${title} holds lists of items, pass --shape lists --item-column ${title}.`;
  return `If the cells are words, say what each is worth, such as ${suggestWordWeights(distinct)}. If they name items, see --shape.`;
}

function asNumbers(
  frame: Frame,
  columns: readonly number[],
  numbers: NumberReader,
  allowsNegatives: boolean,
): CellMeaning {
  let negatives = 0;
  return {
    description: "the numbers as they stand",
    valueAt(row, column, what) {
      const written = numbers.read(row, column, what) ?? 0;
      const value = allowsNegatives ? Math.max(0, written) : written;
      if (value !== written) negatives++;
      const fault = faultOfValue(value);
      if (fault) throw frame.grid.refusal(row, column, `${what()}: ${quote(row.cells[column])} ${fault}`);
      return value;
    },
    check(rows, values) {
      numbers.checkScale(rows, columns);
      if (negatives > 0) frame.grid.reporter.note(`took ${counted(negatives, "negative value")} to be worth nothing.`);
      if (frame.options.shape !== undefined && frame.options.shape !== "bids") return;
      const most = values.reduce((longest, own) => Math.max(longest, own.filter(Boolean).length), 0);
      const areWhole = values.every((own) => own.every(Number.isInteger));
      if (
        areWhole &&
        most > 0 &&
        !frame.options.shape &&
        columns.every((column) => RANK_HEADING.test(words(frame.heading(column))))
      ) {
        const shape = allowsNegatives ? "bids" : "matrix";
        throw frame.refusal(
          columns[0],
          `these cells seem to be ranks, not values. ${askForRankWeights(most)} If they are values, pass --shape ${shape}.`,
        );
      }
      if (lookLikeRanks(values)) {
        frame.note(
          `the cells look like ranks, but were taken for values, so 1 is the worst. If 1 is the best, pass weights, such as --weights ${bordaPoints(most)}.`,
        );
      }
      const lists = columns.find(
        (column) => frame.filled(column).some((cell) => cell.includes(",")) && shareEntries(frame.filled(column)),
      );
      if (lists !== undefined && columns.length <= 3) {
        frame.note(
          `took the cells of ${frame.title(lists)} for numbers. If they are lists of items, pass --shape lists --item-column ${frame.title(lists)}.`,
        );
      }
    },
  };
}

function asRanks(frame: Frame, weights: readonly number[]): CellMeaning {
  let beyond = 0;
  return {
    description: describeRanks("ranks", weights),
    valueAt(row, column, what) {
      const cell = row.cells[column];
      if (/^([-–—0]|n\/?a)$/i.test(cell) || (!isNumeral(cell) && favourOf(cell) < 0 && !rankIn(cell))) return 0;
      const rank = rankIn(cell);
      if (rank === undefined) {
        const remedy = isNumeral(cell)
          ? "If the cells are values, leave out --weights."
          : "Words take weights such as --weights yes=3,maybe=1.";
        throw frame.grid.refusal(
          row,
          column,
          `${what()}: ${quote(cell)} is not a rank, such as 2 or "2nd choice". ${remedy}`,
        );
      }
      if (rank > weights.length) beyond++;
      return weights[rank - 1] ?? 0;
    },
    check() {
      if (beyond > 0)
        frame.grid.reporter.note(`took ${counted(beyond, "rank")} beyond the end of --weights to be worth nothing.`);
    },
  };
}

function asWords(frame: Frame, weights: ReadonlyMap<string, number>): CellMeaning {
  const seen = new Map<string, string>();
  return {
    description: describeWords(weights),
    valueAt({ cells }, column) {
      const key = wordKey(cells[column]);
      if (!seen.has(key)) seen.set(key, cells[column]);
      return weights.get(key) ?? 0;
    },
    check() {
      const { reporter } = frame.grid;
      const others = firstOf(
        [...seen].filter(([key]) => !weights.has(key)).map(([, word]) => quote(word)),
        8,
      );
      const idle = [...weights.keys()].filter((key) => !seen.has(key) && !isConflict(key));
      if (others && idle.length === weights.size)
        throw reporter.refusal(`no cell holds a word of --weights. They hold ${others}.`);
      if (others) reporter.note(`words that --weights does not name are worth nothing: ${others}.`);
      if (idle.length > 0) reporter.note(`--weights names ${firstOf(idle.map(quote))}, which no cell holds.`);
    },
  };
}

/** Reads the cells of `columns` as the options say. */
export class CellValues {
  readonly numbers: NumberReader;
  private readonly meaning: CellMeaning;
  private conflicts = 0;

  constructor(frame: Frame, columns: readonly number[], { allowsNegatives = false } = {}) {
    const { grid, body, options } = frame;
    const [ranks, named] = [rankWeights(options), wordWeights(options)];
    this.numbers = new NumberReader(grid, body, columns, options.decimal, (column) =>
      remedyFor(frame, columns, column),
    );
    if ([...(named ?? [])].some(([word, value]) => isConflict(word) && value > 0)) {
      throw grid.reporter.refusal("a conflict is always worth nothing, so --weights cannot give it a value.");
    }
    if (named) this.meaning = asWords(frame, named);
    else this.meaning = ranks ? asRanks(frame, ranks) : asNumbers(frame, columns, this.numbers, allowsNegatives);
  }

  valueAt(row: Row, column: number, what: () => string): number {
    const cell = row.cells[column];
    if (!cell) return 0;
    return isConflict(cell) ? this.conflict() : this.meaning.valueAt(row, column, what);
  }

  /** Counts one, and gives its value. */
  conflict(): number {
    this.conflicts++;
    return 0;
  }

  /** Call it once all cells have been read. It raises any doubts, and says what they were taken for. */
  conclude(rows: readonly Row[], values: readonly (readonly number[])[]): string {
    this.meaning.check(rows, values);
    return `${this.meaning.description}${this.conflicts > 0 ? `; nothing for ${counted(this.conflicts, "conflict")}` : ""}`;
  }
}
