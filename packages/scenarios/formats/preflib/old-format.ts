import { LIMITS, quote } from "#support";
import { fileError, type Line, linesOf, type Source } from "../../text/source.js";

const COUNTS = /^\d+\s*,\s*(\d+)\s*,\s*\d+$/;

/** Whether a file starts with the number of alternatives and then the first of them, as PrefLib's once did. */
export function startsInOldFormat({ text }: Source): boolean {
  return /^\s*\d+[ \t]*\n\s*[01] ?,/.test(text);
}

/** For a file whose name does not tell. */
export function isOldPreflib(source: Source): boolean {
  if (!startsInOldFormat(source)) return false;
  const lines = linesOf(source);
  return COUNTS.test(lines[Number(lines[0].text) + 1]?.text ?? "");
}

/** The lines as today's format would have them, under their own numbers. */
export function modernLines(source: Source): Line[] {
  const [first, ...rest] = linesOf(source);
  const count = Number(first.text);
  const rewritten = ({ text, number }: Line, form: RegExp, modern: string, expected: string): Line => {
    if (form.test(text)) return { text: text.replace(form, modern), number };
    throw fileError(source.name, `PrefLib's old format has ${expected} here, not ${quote(text)}.`, number);
  };
  if (count <= LIMITS.items && count >= rest.length) {
    throw fileError(source.name, "this file in PrefLib's old format ends before its votes.");
  }
  return [
    { text: `# NUMBER ALTERNATIVES: ${count}`, number: first.number },
    ...rest.map((line, at) => {
      if (at < count)
        return rewritten(line, /^(\d+)\s*,/, "# ALTERNATIVE NAME $1:", "an alternative's number and name");
      if (at === count) return rewritten(line, COUNTS, "# NUMBER VOTERS: $1", "the counts of voters, votes and orders");
      return rewritten(line, /^(\d+)\s*(,|$)/, "$1:", "a count of voters and their order");
    }),
  ];
}
