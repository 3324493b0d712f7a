import { constants, copyFileSync, existsSync, readFileSync, statSync } from "node:fs";
import { format, parse, resolve } from "node:path";
import { type Lesson, SHEETS, type SheetName } from "#classroom";
import { causeOf, InputError, printable } from "#support";
import { checkCsvTarget, writeOutput } from "../../web/report/output-file.js";

export interface SheetFlags {
  readonly csv?: string;
  readonly bidsCsv?: string;
  readonly gradebook?: string;
}

interface Target {
  readonly flag: string;
  readonly path: string;
  readonly sheet: SheetName;
  /** What this class put there last, or would have. */
  own: string;
}

const rowsOf = (csv: string): string[] => csv.split("\n").slice(1).filter(Boolean);

/** Beside it, under the first free number. */
function keepCopy(path: string): void {
  const { dir, name, ext } = parse(path);
  for (let number = 1; ; number++) {
    const copy = format({ dir, name: `${name}-${number}`, ext });
    if (existsSync(copy)) continue;
    copyFileSync(path, copy, constants.COPYFILE_EXCL);
    console.error(`candor: note: ${printable(path)} held other rows, which are kept in ${printable(copy)}.`);
    return;
  }
}

/** The tables that the flags ask for. No row of another class is ever lost, and none that somebody has edited. */
export class SheetFiles {
  readonly #targets: Target[] = [];

  /** Refuses a file that it could not write. */
  constructor(
    private readonly lesson: Lesson,
    { csv, bidsCsv, gradebook }: SheetFlags,
  ) {
    for (const [flag, path, sheet] of [
      ["--csv", csv, "class.csv"],
      ["--bids-csv", bidsCsv, "bids.csv"],
      ["--gradebook", gradebook, "gradebook.csv"],
    ] as const) {
      if (path === undefined) continue;
      const twin = this.#targets.find((other) => resolve(other.path) === resolve(path));
      if (twin) throw new InputError(`${twin.flag} and ${flag} both name ${printable(path)}. Give each its own file.`);
      const own = SHEETS[sheet](lesson);
      checkCsvTarget(path, own, flag);
      this.#targets.push({ flag, path, sheet, own });
    }
  }

  /** Returns what failed, so that one file does not hold up the others. */
  write(): InputError[] {
    return this.#targets.flatMap((target) => {
      try {
        this.#write(target);
        return [];
      } catch (error) {
        const failure = `Cannot write ${printable(target.path)}: ${causeOf(error)}.`;
        return [error instanceof InputError ? error : new InputError(failure)];
      }
    });
  }

  #write(target: Target): void {
    const { path, sheet } = target;
    const csv = SHEETS[sheet](this.lesson);
    const held = statSync(path, { throwIfNoEntry: false })?.isFile() ? rowsOf(readFileSync(path, "utf8")) : [];
    const known = new Set([...rowsOf(target.own), ...rowsOf(csv)]);
    if (held.some((row) => !known.has(row))) {
      if (this.lesson.settled.length === 0) return;
      keepCopy(path);
    }
    writeOutput(path, csv);
    target.own = csv;
  }
}
