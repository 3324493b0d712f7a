import { counted, quote } from "#support";
import { faultOfValue } from "../market.js";
import type { Shape } from "../option-choices.js";
import { firstOf } from "../reading.js";
import { describeRanks, describeWords, favourOf, isConflict, rankWeights, wordKey, wordWeights } from "../weights.js";
import { doubtLists, doubtRanks, headerRemedy, remedyFor } from "./cell-doubts.js";
import type { Frame } from "./frame.js";
import type { Row } from "./grid.js";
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

function asNumbers(frame: Frame, columns: readonly number[], numbers: NumberReader, shape: Shape): CellMeaning {
  let negatives = 0;
  return {
    description: "the numbers as they stand",
    valueAt(row, column, what) {
      const written = numbers.read(row, column, what) ?? 0;
      const value = Math.max(0, written);
      if (value !== written) negatives++;
      const fault = faultOfValue(value);
      if (fault) throw frame.grid.refusal(row, column, `${what()}: ${quote(row.cells[column])} ${fault}`);
      return value;
    },
    check(rows, values) {
      numbers.checkScale(rows, columns);
      if (negatives > 0) frame.grid.reporter.note(`took ${counted(negatives, "negative value")} to be worth nothing.`);
      doubtRanks(frame, columns, rows, values, shape);
      doubtLists(frame, columns);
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
          : `Words take weights such as --weights yes=3,maybe=1.${headerRemedy(frame, row)}`;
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

  constructor(frame: Frame, columns: readonly number[], shape: Shape) {
    const { grid, body, options } = frame;
    const [ranks, named] = [rankWeights(options), wordWeights(options)];
    this.numbers = new NumberReader(
      grid,
      body,
      columns,
      options.decimal,
      (row, column) => remedyFor(frame, columns, column) + headerRemedy(frame, row),
    );
    if ([...(named ?? [])].some(([word, value]) => isConflict(word) && value > 0)) {
      throw grid.reporter.refusal("a conflict is always worth nothing, so --weights cannot give it a value.");
    }
    if (named) this.meaning = asWords(frame, named);
    else this.meaning = ranks ? asRanks(frame, ranks) : asNumbers(frame, columns, this.numbers, shape);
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
