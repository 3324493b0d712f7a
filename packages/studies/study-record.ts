// A study's record: a line of JSON that says what the study is, then one for each finished job.
import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { ENGINE_VERSION } from "#auctioneer/record/entries.js";
import { LogFile, readLines, readLog, sealLine, startOfLog } from "#log";
import { InputError, printable } from "#support";
import packageJson from "../../package.json" with { type: "json" };

type Study = "tournament" | "experiment";
type Note = (note: string) => void;

const VERSION = 1;
const BEGUN_BY_ANOTHER =
  "was begun by another version of Candor, which may solve differently. The repeats that it finished are kept, and " +
  "the rest are run whole. For the figures of one version, begin a new record.";

/** Another release or engine may solve differently, so its figures are not to be compared with ours. */
export const ENGINE = `${packageJson.version}+${ENGINE_VERSION}`;

/** What the lines of a study's record may hold. */
export interface Jobs<Result> {
  /** The key of every job. Those of one sample are compared with each other, so one engine must do them all. */
  readonly samples: readonly (readonly string[])[];
  readonly line: z.ZodType<readonly [key: string, result: Result]>;
  lineOf(key: string, result: Result): object;
}

export interface Store<Result> {
  readonly finished: ReadonlyMap<string, Result>;
  add(key: string, result: Result): void;
  close(): void;
}

export interface RecordOptions {
  /** A file that each finished job is appended to. It must not exist yet, unless `resume` is set. */
  readonly record?: string;
  readonly resume?: boolean;
}

function fault(path: string, text: string): InputError {
  return new InputError(`${printable(path)}: ${text}`);
}

function parsed(text = ""): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

export function isRecordOf(study: Study, path: string): boolean {
  return startOfLog(path).includes(`"candor-${study}"`);
}

/** Undefined where a crash cut the record off within its first line, so that it holds nothing. */
function parseRecord<Stored>(study: Study, path: string, bytes: Buffer, schema: z.ZodType<Stored>) {
  const { texts, sound } = readLines(bytes);
  const opening = `{"format":"candor-${study}"`;
  // Lines that end in a carriage return alone are no torn first line, and must not be cut off as one.
  const isOneLine = !sound && !bytes.includes("\r");
  if (isOneLine && opening.startsWith(bytes.toString("latin1", 0, opening.length))) return undefined;
  const { format, version, [study]: header } = parsed(texts[0]);
  if (format === `candor-${study}` && version !== VERSION) {
    throw fault(path, `this record has version ${printable(String(version))}; only version ${VERSION} is known.`);
  }
  const { data: stored } = schema.safeParse(header);
  if (stored && format === `candor-${study}`) return { stored, lines: texts.slice(1), sound };
  const isOurs = bytes.subarray(0, 64).includes(`"candor-${study}"`);
  throw fault(path, isOurs ? "its first line is damaged." : `this is no ${study}'s record.`);
}

/** What a record says of its study, for a command that is to go on from it. */
export function storedStudy<Stored>(study: Study, { record, resume }: RecordOptions, schema: z.ZodType<Stored>) {
  if (!resume) return undefined;
  if (record === undefined) throw new InputError("--resume needs --record FILE: the record to go on from.");
  return parseRecord(study, record, readLog(record), schema)?.stored;
}

/** A sample that a second engine went on with was begun anew. `engines` has that of each sample. */
function resultsIn<Result>(path: string, lines: readonly (string | undefined)[], { samples, line }: Jobs<Result>) {
  const sampleOf = new Map(samples.flatMap((sample) => sample.map((key) => [key, sample] as const)));
  const [finished, engines] = [new Map<string, Result>(), new Map<readonly string[], unknown>()];
  for (const [index, text] of lines.entries()) {
    if (text === "") continue;
    const fields = parsed(text);
    const { data } = line.safeParse(fields);
    const sample = data && sampleOf.get(data[0]);
    if (!sample) {
      throw fault(path, `line ${index + 2} is damaged or was altered. Delete it, and its auctions will be run again.`);
    }
    if (engines.get(sample) !== fields.engine) for (const key of sample) finished.delete(key);
    engines.set(sample, fields.engine);
    finished.set(...data);
  }
  return { finished, engines };
}

/** Changes nothing, so the study may still be running. */
export function readStudyRecord<Stored, Result>(
  study: Study,
  path: string,
  schema: z.ZodType<Stored>,
  jobsOf: (stored: Stored) => Jobs<Result>,
): { stored: Stored; finished: ReadonlyMap<string, Result> } {
  const record = parseRecord(study, path, readLog(path), schema);
  if (!record) throw fault(path, `it holds no ${study}: it breaks off before its first line ends.`);
  return { stored: record.stored, finished: resultsIn(path, record.lines, jobsOf(record.stored)).finished };
}

/** Of another engine's work, whole samples are kept. */
function resumed<Result>(path: string, lines: readonly (string | undefined)[], jobs: Jobs<Result>, onNote?: Note) {
  const { finished, engines } = resultsIn(path, lines, jobs);
  const foreign = [...engines].flatMap(([sample, engine]) => (engine === ENGINE ? [] : [sample]));
  for (const key of foreign.filter((sample) => !sample.every((key) => finished.has(key))).flat()) finished.delete(key);
  if (foreign.length > 0 && finished.size < jobs.samples.flat().length)
    onNote?.(`${printable(path)} ${BEGUN_BY_ANOTHER}`);
  return finished;
}

/**
 * Keeps finished jobs, in a record if there is one. `identity` is all that must not change before it is resumed.
 */
export async function openStore<Result>(
  study: Study,
  identity: object,
  jobs: Jobs<Result>,
  { record: path, resume }: RecordOptions,
  onNote?: Note,
): Promise<Store<Result>> {
  let finished = new Map<string, Result>();
  if (path === undefined) return { finished, add: (key, result) => void finished.set(key, result), close() {} };
  const file = await LogFile.open(path, resume ? "resume" : "create", sealLine);
  const append = (line: object): void => file.append(Buffer.from(JSON.stringify(line)), false);
  try {
    const own = parsed(JSON.stringify(identity));
    const record = parseRecord(study, path, file.read(), z.record(z.string(), z.unknown()));
    if (record) {
      // The first releases stored no helpers.
      const stored: typeof own = { helpers: own.helpers, ...record.stored, candor: undefined };
      const differs = (key: string): boolean => !isDeepStrictEqual(own[key], stored[key]);
      const changed = Object.keys({ ...own, ...stored })
        .filter(differs)
        .join(", ");
      if (changed) throw fault(path, `this is the record of a different ${study}. What differs: ${changed}.`);
      finished = resumed(path, record.lines, jobs, onNote);
    }
    file.continueFrom(record?.sound);
    if (!record)
      append({ format: `candor-${study}`, version: VERSION, [study]: { candor: packageJson.version, ...own } });
  } catch (error) {
    file.close(true);
    throw error;
  }
  let isOpen = true;
  return {
    finished,
    add(key, result) {
      append({ ...jobs.lineOf(key, result), engine: ENGINE });
      finished.set(key, result);
    },
    close() {
      if (isOpen) file.close();
      isOpen = false;
    },
  };
}
