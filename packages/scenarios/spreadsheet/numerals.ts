import type { DecimalMark } from "../option-choices.js";

/** A number as a spreadsheet shows it, read with each decimal mark. NaN where it is no number with that mark. */
export interface Numeral extends Readonly<Record<DecimalMark, number>> {
  readonly currency?: string;
}

const CURRENCY = `(?:[A-Z]{0,2}\\p{Sc}[A-Z]{0,2}|${Intl.supportedValuesOf("currency").join("|")}|kr\\.?|zł|Kč|Ft|Fr\\.|Rs\\.?|円|元)`;
const AMOUNT = new RegExp(
  `^([-+]?)(?:(${CURRENCY}) ?)?([-+]?)([\\d.,' ]*\\d\\.?(?:[eE][-+]?\\d+)?|[-–—])(?: ?(${CURRENCY}))?$`,
  "u",
);

/** Thousands come in threes, or in twos before the last three as in India, and never start with 0. */
function grammar(decimal: string, thousands: string): RegExp {
  const grouped = `[1-9]\\d{0,2}([${thousands}' ])(?:\\d{3}\\1)*\\d{3}|[1-9]\\d?(?:,\\d\\d)+,\\d{3}`;
  return new RegExp(`^(?:${grouped}|\\d*)(?:[${decimal}]\\d*)?(?:e[-+]?\\d+)?$`, "i");
}

const WITH_POINT = grammar(".", ",");
const WITH_COMMA = grammar(",", ".");

const LONGEST = 64;

export function toAscii(cell: string): string {
  return cell
    .replace(/[\uff01-\uff5e\uffe0-\uffe6]/g, (wide) => wide.normalize("NFKC"))
    .replace(/’/g, "'")
    .replace(/−/g, "-");
}

export function parseNumeral(cell: string): Numeral | undefined {
  if (cell.length > LONGEST) return undefined;
  if (/^\d+$/.test(cell)) return { point: Number(cell), comma: Number(cell) };
  const match = AMOUNT.exec(toAscii(cell));
  if (!match) return undefined;
  const [, outerSign, before, innerSign, digits, after] = match;
  const currency = before ?? after;
  // Accounting formats show zero as a dash.
  if (!/\d/.test(digits)) return { point: 0, comma: 0, currency };

  const sign = outerSign === "-" || innerSign === "-" ? -1 : 1;
  const point = WITH_POINT.test(digits) ? Number(digits.replace(/[,' ]/g, "")) : Number.NaN;
  const comma = WITH_COMMA.test(digits) ? Number(digits.replace(/[.' ]/g, "").replace(",", ".")) : Number.NaN;
  if (Number.isNaN(point) && Number.isNaN(comma)) return undefined;
  return { point: sign * point, comma: sign * comma, currency };
}

/** Letters beside a sign that name a country, as in R$, US$ and $CA, and are no multiple, as in K$ and MM$. */
const COUNTRY = /^(?:[ACEJNRSUZ]|(?!M[DILMN]|B[ILN]|T[DHNS]|CR|KK)[A-Z]{2})?$/;

/** Whether a currency is a multiple or a part of the plain one, as M€ and ¢ are. */
export function isScaled(currency: string): boolean {
  return (
    currency.includes("¢") ||
    (/\p{Sc}/u.test(currency) && !currency.split(/\p{Sc}/u).every((letters) => COUNTRY.test(letters)))
  );
}

/** A name that recurs down a column. Data frames write the id 101 as 101.0 in just those columns that have gaps. */
export function plainId(cell: string): string {
  return /^([\d０-９]+)(\.0)?$/.test(cell) ? toAscii(cell).replace(".0", "") : cell;
}

export function countUp(numbers: readonly number[]): boolean {
  return numbers.every((number, at) => number === numbers[0] + at);
}

export function isNumeral(cell: string): boolean {
  return parseNumeral(cell) !== undefined;
}
