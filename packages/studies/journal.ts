// A study's record: a line of JSON that says what the study is, then one for each finished job.
import { appendFileSync, closeSync, existsSync, openSync, readFileSync, readSync, writeFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { causeOf, InputError, printable } from "#support";

type Study = "tournament" | "experiment";

const VERSION = 1;
const ARTICLES: Record<Study, string> = { tournament: "a", experiment: "an" };

export function parseLine<Shape>(schema: z.ZodType<Shape>, line = ""): Shape | undefined {
  try {
    return schema.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}

export function fault(path: string, text: string): InputError {
  return new InputError(`${printable(path)}: ${text}`);
}

/** Looks only at the start, since an auction's record can be large. */
export function isJournalOf(study: Study, path: string): boolean {
  const start = Buffer.alloc(64);
  try {
    const file = openSync(path, "r");
    readSync(file, start);
    closeSync(file);
  } catch {
    return false;
  }
  return start.includes(`"candor-${study}"`);
}

/** A last line without its newline was torn by a crash, and is left out. */
export function readJournal<Stored>(study: Study, path: string, schema: z.ZodType<Stored>) {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw fault(path, `cannot be read: ${causeOf(error)}.`);
  }
  if (bytes.length === 0) throw fault(path, "this record is empty. Delete it, and start again without --resume.");
  const intactBytes = bytes.lastIndexOf("\n") + 1;
  const [first, ...lines] = new TextDecoder().decode(bytes.subarray(0, intactBytes)).split("\n").slice(0, -1);
  const header = parseLine(z.looseObject({ format: z.literal(`candor-${study}`), version: z.number() }), first);
  if (!header) throw fault(path, `this is not the record of ${ARTICLES[study]} ${study}.`);
  if (header.version !== VERSION) {
    throw fault(path, `this record has version ${header.version}; only version ${VERSION} is known.`);
  }
  const { data: stored } = schema.safeParse(header[study]);
  if (!stored) throw fault(path, "its first line is damaged.");
  return { stored, lines, intactBytes };
}

type Identity = Readonly<Record<string, unknown>>;

/** Refuses to go on from the record of another study. */
export function checkSame(study: Study, path: string, stored: Identity, { candor, ...identity }: Identity): void {
  const changed = Object.keys(identity).filter((key) => !isDeepStrictEqual(identity[key], stored[key]));
  if (changed.length === 0) return;
  throw fault(path, `this is the record of a different ${study}. What differs: ${changed.join(", ")}.`);
}

/** Another version may solve differently. It can give a finished record's result, but must not add to a record. */
export function checkVersion(path: string, stored: Identity, candor: string): void {
  if (stored.candor === candor) return;
  throw fault(path, `it was begun by Candor ${printable(String(stored.candor))}. Finish it with that version.`);
}

/** Fails early, before anybody is kept waiting for a study that could not be stored. */
export function checkUnused(path: string): void {
  if (existsSync(path)) throw fault(path, "this file exists. Add --resume to go on from it, or choose another name.");
}

export function createJournal(study: Study, path: string, identity: Identity): void {
  checkUnused(path);
  const header = { format: `candor-${study}`, version: VERSION, [study]: identity };
  try {
    // The seed gives away every valuation and draw, so only the owner may read it.
    writeFileSync(path, `${JSON.stringify(header)}\n`, { flag: "wx", mode: 0o600 });
  } catch (error) {
    throw fault(path, `cannot be written: ${causeOf(error)}.`);
  }
}

export function appendLine(path: string, line: object): void {
  try {
    appendFileSync(path, `${JSON.stringify(line)}\n`);
  } catch (error) {
    throw new Error(`Cannot write the record ${printable(path)}: ${causeOf(error)}. Mend that, then add --resume.`);
  }
}
