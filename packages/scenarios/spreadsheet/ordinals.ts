import { words } from "./keywords.js";
import { parseNumeral } from "./numerals.js";

const ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];
const ORDINAL = `${ORDINALS.join("|")}|top|\\d+(?:st|nd|rd|th)`;
const CHOICE = "choice|pref(?:erence)?|pick|option|wish|priority|rank";

/** As in "Second choice", "Pick one [2nd]", "Your second course preference" and "Choice #2". */
const CHOICE_HEADINGS = [
  `\\b(${ORDINAL})[ -]?(?:[a-z]+ )?(?:${CHOICE})\\b`,
  `(?:^|\\[)(${ORDINAL})\\]?$`,
  `\\b(?:${CHOICE})[ -]?(?:#|no\\.? ?)?(\\d+)\\b`,
  `#?\\b(\\d+)\\.? (?:${CHOICE})\\b`,
].map((pattern) => new RegExp(pattern));

/** As in "2", "2.0", "2 (good)", "2nd" and "Rank 2". */
const RANK = new RegExp(`^(?:(?:${CHOICE}) ?)?#?(${ORDINAL}|\\d+)(?:[.,]0)?(?:$| [^\\d])`);

function numberOf(ordinal: string | undefined): number | undefined {
  if (ordinal === "top") return 1;
  return ORDINALS.indexOf(ordinal ?? "") + 1 || Number.parseInt(ordinal ?? "", 10) || undefined;
}

/** Which choice a heading asks for, counted from 1. */
export function choiceIn(heading: string): number | undefined {
  const text = words(heading);
  if (/\b(why|reasons?|explain|comments?|motivation)\b/.test(text)) return undefined;
  return numberOf(CHOICE_HEADINGS.map((pattern) => pattern.exec(text)?.[1]).find(Boolean));
}

export function rankIn(cell: string): number | undefined {
  const number = parseNumeral(cell)?.point ?? Number.NaN;
  return Number.isInteger(number) && number > 0 ? number : numberOf(RANK.exec(words(cell))?.[1]);
}
