import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { readDataFile } from "#scenarios/read-data-file.js";
import { EncodingError } from "#scenarios/text/decode.js";
import { causeOf, InputError, messageOf, printable, quote } from "#support";

const LARGEST_BYTES = 2 ** 20;

/** Windows PowerShell writes UTF-16. Undefined for a code page, which would be a guess. */
function textOf(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString("utf16le");
  return isUtf8(bytes) ? bytes.toString() : undefined;
}

/** A token, a key or a certificate. No message shows what it holds. */
export function readSecretFile(path: string, flag: string): string {
  const refusal = (cause: string): InputError => new InputError(`Cannot read ${flag} ${printable(path)}: ${cause}.`);
  let bytes: Buffer | undefined;
  try {
    const stats = statSync(path);
    if (stats.size <= LARGEST_BYTES && (stats.isFile() || stats.isFIFO())) bytes = readFileSync(path);
  } catch (error) {
    throw refusal(causeOf(error));
  }
  if (!bytes) throw refusal("it is not a small, plain file");
  const text = textOf(bytes)?.trim();
  if (text === undefined) throw refusal("it is not text in UTF-8");
  if (text === "") throw refusal("it is empty");
  return text;
}

/** Never a flag's own value, which other users of the machine could see. */
export function tokenFrom(file: string | undefined): string | undefined {
  if (file === undefined) return process.env.CANDOR_TOKEN?.trim() || undefined;
  const token = readSecretFile(file, "--token-file");
  if (!/[\r\n]/.test(token)) return token;
  throw new InputError(`${printable(file)} has several lines, and --token-file takes one token alone.`);
}

/** A parser's complaint may quote a token, so only its place is passed on. */
function readQuietly(path: string): unknown {
  try {
    return readDataFile(path);
  } catch (error) {
    const place = /, line \d+(, column \d+)?/.exec(messageOf(error))?.[0];
    if (!place || error instanceof EncodingError) throw error;
    throw new InputError(
      `${printable(path)}${place}: not a well-formed roster. Give each name once, and put its token in double quotes.`,
    );
  }
}

export function readRoster(path: string): Map<string, string> {
  const refusal = (cause: string): InputError => new InputError(`${printable(path)}: ${cause}.`);
  const data = readQuietly(path);
  const entries = typeof data === "object" && data !== null && !Array.isArray(data) ? Object.entries(data) : [];
  if (entries.length === 0) throw refusal('a roster maps each name to its token, as in {"ada": "a-long-token"}');
  const odd = entries.find(([, token]) => typeof token !== "string");
  if (odd) throw refusal(`the token of ${quote(odd[0])} must be text, so put it in quotes`);
  return new Map(entries);
}
