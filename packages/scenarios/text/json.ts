import { printParseErrorCode, visit } from "jsonc-parser";
import { quote } from "#support";
import { isMapping } from "#valuations/schema";
import { errorAtOffset, type Source } from "./source.js";
import { type Document, exactNumber, MOST_DEPTH, TreeBuilder, type TreeListener } from "./tree.js";

const FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'expected a number or text in "straight double quotes"',
  InvalidNumberFormat: "expected a number",
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "expected a closing }",
  CloseBracketExpected: "expected a closing ]",
  EndOfFileExpected: "expected the end of the file",
  UnexpectedEndOfComment: "a comment is never closed",
  UnexpectedEndOfString: "a closing quote is missing",
  UnexpectedEndOfNumber: "a number breaks off",
  InvalidCharacter: "text cannot hold a tab or other control character",
};

/** Comments and trailing commas are allowed: they can mean only one thing. */
function walk(source: Source, listener: TreeListener): void {
  const written = (offset: number, length: number): string => source.text.slice(offset, offset + length);
  visit(
    source.text,
    {
      onObjectBegin: (offset) => listener.open("table", offset),
      onArrayBegin: (offset) => listener.open("list", offset),
      onObjectEnd: () => listener.close(),
      onArrayEnd: () => listener.close(),
      onObjectProperty: (name, offset) => listener.key(name, offset),
      onLiteralValue: (value: unknown, offset, length) =>
        listener.value(typeof value === "number" ? exactNumber(value, written(offset, length)) : value, offset),
      onError: (code, offset, length) => {
        const fault = FAULTS[printParseErrorCode(code)] ?? "a backslash starts no known escape";
        const found = length === 0 ? "the end of the file" : quote(written(offset, length).replace(/^"|"$/g, ""));
        throw errorAtOffset(source, offset, `not valid JSON: ${fault}, at ${found}.`);
      },
    },
    { allowTrailingComma: true },
  );
}

const [QUOTE, BACKSLASH, COLON, OPEN_LIST, CLOSE_LIST, OPEN_TABLE, CLOSE_TABLE] = [...'"\\:[]{}'].map((sign) =>
  sign.charCodeAt(0),
);

/** NaN if the text nests too deeply. */
function countKeysInText(text: string): number {
  let keys = 0;
  for (let at = 0, depth = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++) if (text.charCodeAt(at) === BACKSLASH) at++;
    } else if (code === COLON) keys++;
    else if (code === CLOSE_LIST || code === CLOSE_TABLE) depth--;
    else if ((code === OPEN_LIST || code === OPEN_TABLE) && ++depth > MOST_DEPTH) return Number.NaN;
  }
  return keys;
}

/** NaN if a number may have lost digits. */
function countKeysInData(data: unknown): number {
  if (typeof data === "number") return Math.abs(data) > Number.MAX_SAFE_INTEGER ? Number.NaN : 0;
  let keys = 0;
  if (Array.isArray(data)) for (const entry of data) keys += countKeysInData(entry);
  else if (isMapping(data)) for (const key of Object.keys(data)) keys += 1 + countKeysInData(data[key]);
  return keys;
}

/** The built-in parser is several times quicker, and right wherever it drops no duplicate key and no digit. */
function parseIfPlain(text: string): unknown {
  const keys = countKeysInText(text);
  if (Number.isNaN(keys)) return undefined;
  try {
    const data: unknown = JSON.parse(text);
    return countKeysInData(data) === keys ? data : undefined;
  } catch {
    return undefined;
  }
}

/** By the file's extension, and without a known one by how its text starts. */
export function isJson({ name, text }: Source): boolean {
  return /\.jsonc?$/i.test(name) || (!/\.ya?ml$/i.test(name) && /^\s*([{[]|\/[/*])/.test(text));
}

export function parseJson(source: Source): Document {
  const builder = new TreeBuilder(source);
  builder.data = parseIfPlain(source.text);
  if (builder.data === undefined) walk(source, builder);
  return { data: builder.data, walk: (listener) => walk(source, listener) };
}
