import { isNumeral } from "./numerals.js";

/** The first that a column has parts its lists, since an item's name may hold a later one. */
const SEPARATORS = [";", "|", ">", ","];

export function separatorOf(cells: readonly string[]): string | undefined {
  const found = SEPARATORS.find((separator) => cells.some((cell) => cell.includes(separator)));
  const areSpacedNumbers = cells.some((cell) => cell.includes(" ")) && cells.every((cell) => /^[\d ]+$/.test(cell));
  return found ?? (areSpacedNumbers ? " " : undefined);
}

/** The entries of `a,b`, or of `['a', 'b']` as a program prints it. */
export function splitList(cell: string | undefined, separator: string | undefined): string[] {
  const inner = /^[[{](.*)[\]}]$/.exec(cell ?? "")?.[1];
  const text = inner ?? cell ?? "";
  const entries = (separator === undefined ? [text] : text.split(separator)).map((entry) => entry.trim());
  return (inner === undefined ? entries : entries.map((entry) => entry.replace(/^(['"])(.*)\1$/, "$2"))).filter(
    Boolean,
  );
}

/** Whether an entry of one cell's list is in a cell that differs from it too, as a part of a sentence or number seldom is. */
export function shareEntries(cells: readonly string[]): boolean {
  const separator = separatorOf(cells);
  if (separator === undefined) return false;
  const entries = [...new Set(cells)].flatMap((cell) => [...new Set(splitList(cell, separator))]);
  // Round numbers and decimals all end in the same digits.
  const areNumbers = cells.every(isNumeral);
  const telling = entries.filter((entry) => !areNumbers || /^[1-9]\d[1-9]$/.test(entry));
  return new Set(telling).size < telling.length;
}
