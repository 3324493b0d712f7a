import type { Frame } from "./frame.js";
import { ACCOUNT_HEADING, headsNames, isAside } from "./keywords.js";
import { isNumeral } from "./numerals.js";

/**
 * Whether the file makes sense as distinct names beside numbers, and no flag says otherwise. Its items may be called
 * anything, so then a heading alone is too little reason to read it another way.
 */
export function couldBePlainMatrix(frame: Frame): boolean {
  const { weights, itemColumn, valueColumn } = frame.options;
  if (!frame.hasHeader || (weights ?? itemColumn ?? valueColumn) !== undefined) return false;
  const texts = frame.columns.filter(
    (column) => !isAside(frame.heading(column)) && !frame.filled(column).every(isNumeral),
  );
  const names = texts[0] ?? frame.headed((heading) => headsNames(heading) || ACCOUNT_HEADING.test(heading));
  return texts.length <= 1 && names !== undefined && !frame.hasRepeats(names);
}
