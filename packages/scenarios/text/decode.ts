import { InputError, LIMITS, quote } from "#support";
import { errorAtOffset, fileError, fileNote, type NoteListener, type Source } from "./source.js";

export interface DecodeOptions {
  /** Of a file without a byte-order mark, such as `windows-1251`. Default: UTF-8, UTF-16 or Western European. */
  readonly encoding?: string;
  /** Told of each thing that reading left out or had to assume. Without it, notes are dropped. */
  readonly onNote?: NoteListener;
}

/** Bytes that are no text. Its message quotes nothing from the file. */
export class EncodingError extends InputError {}

const BYTE_ORDER_MARKS = new Map([
  ["\xef\xbb\xbf", "utf-8"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
]);

const NOT_TEXT = new Map([
  ["PK\x03\x04", "this is a workbook or a zip archive, not text."],
  [
    "\xd0\xcf\x11\xe0",
    "this is an old Excel workbook, or one with a password. Save it as .xlsx without one, or as CSV.",
  ],
  ["\x1f\x8b", "this file is compressed with gzip. Unpack it first."],
  ["\xff\xfe\0\0", "this file is in UTF-32. Save it as UTF-8."],
  ["\0\0\xfe\xff", "this file is in UTF-32. Save it as UTF-8."],
]);

/** Names that Windows uses and the Encoding Standard does not. */
const CODE_PAGES = new Map([
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["cp950", "big5"],
]);

const WESTERN_SIGNS = /^[\u00a0€£¥¢§°µ·×©®™«»‘’“”–—…¡¿²³ºª]{1,2}$/;
const WESTERN_LETTERS = /^[\u00a0’«“¡¿]?[À-ÖØ-öø-ÿŠšŒœŽžŸ]{1,3}[\u00a0’»”]?$/;

export function checkFileSize(bytes: number, fileName: string): void {
  if (bytes <= LIMITS.fileBytes) return;
  throw fileError(fileName, `this file is too large: the limit is ${LIMITS.fileBytes / 2 ** 20} MiB.`);
}

function encodingError(source: Source, offset: number, reason: string): EncodingError {
  return new EncodingError(errorAtOffset(source, offset, reason).message);
}

function byStart<Value>(table: ReadonlyMap<string, Value>, bytes: Uint8Array): Value | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  return [...table].find(([mark]) => start.startsWith(mark))?.[1];
}

/** UTF-16 without a mark shows by the zero half of its first character. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  if (bytes.length % 2 === 1 || (bytes[0] === 0) === (bytes[1] === 0)) return undefined;
  return bytes[0] === 0 ? "utf-16be" : "utf-16le";
}

function decoderFor(encoding: string, fatal: boolean): TextDecoder {
  try {
    return new TextDecoder(CODE_PAGES.get(encoding.toLowerCase()) ?? encoding, { fatal });
  } catch {
    throw new InputError(`unknown encoding ${quote(encoding)}. Try a name such as windows-1250, gbk or shift_jis.`);
  }
}

function decodeAs(encoding: string, bytes: Uint8Array, fatal = false): string {
  const decoder = decoderFor(encoding, fatal);
  // Unless it streams, Node 20 reads windows-1252 as Latin-1, which has no euro sign.
  const text = decoder.decode(bytes, { stream: decoder.encoding === "windows-1252" });
  return text.replace(/\r\n?/g, "\n");
}

/** Whether text read as windows-1252 looks right. Other scripts come out as long runs of accents and signs. */
function looksWestern(text: string): boolean {
  for (const { 0: run, index } of text.matchAll(/\P{ASCII}+/gu)) {
    const isInWord = /[a-z]/i.test(`${text[index - 1] ?? ""}${text[index + run.length] ?? ""}`);
    const isLetters = WESTERN_LETTERS.test(run) && (isInWord || run.length === 1);
    if (!isLetters && !WESTERN_SIGNS.test(run)) return false;
  }
  return true;
}

function decodeText(bytes: Uint8Array, name: string, options: DecodeOptions, remedy: string): string {
  const known = byStart(BYTE_ORDER_MARKS, bytes) ?? options.encoding ?? unmarkedUtf16(bytes);
  const encoding = known ?? "utf-8";
  try {
    return decodeAs(encoding, bytes, true);
  } catch (error) {
    if (error instanceof InputError) throw error;
  }
  const damaged = decodeAs(encoding, bytes);
  // Any sound character beyond ASCII shows that the file is UTF-8 in part, and then no one encoding is right.
  if (known === undefined && !/[^\p{ASCII}\ufffd]/u.test(damaged)) {
    const western = decodeAs("windows-1252", bytes);
    if (looksWestern(western)) {
      options.onNote?.(fileNote(name, `not UTF-8, so read as windows-1252. If names look wrong, ${remedy}`));
      return western;
    }
  }
  const reason = `this is not valid ${encoding.toUpperCase()}, and its encoding is not clear. To settle it, ${remedy}`;
  throw encodingError({ name, text: damaged }, damaged.indexOf("\ufffd"), reason);
}

/** Blanks the fence of a block that was copied from a README or a chat. Its lines stay, so line numbers hold. */
function withoutFence(text: string): string {
  if (!text.trimStart().startsWith("```")) return text;
  return text.replace(/^[ \t]*```.*$/gm, "");
}

/**
 * The one way from bytes to text: in composed form (NFC), with `\n` for every line end. `remedy` ends a sentence
 * that tells the user how to settle the encoding.
 */
export function decode(bytes: Uint8Array, name: string, options: DecodeOptions, remedy: string): Source {
  checkFileSize(bytes.length, name);
  const notText = byStart(NOT_TEXT, bytes);
  if (notText) throw fileError(name, notText);
  const source = { name, text: withoutFence(decodeText(bytes, name, options, remedy).normalize()) };
  if (source.text.trim() === "") throw fileError(name, "this file is empty.");
  const zero = source.text.indexOf("\0");
  if (zero >= 0) throw encodingError(source, zero, "this is a NUL character, which no text file holds.");
  return source;
}
