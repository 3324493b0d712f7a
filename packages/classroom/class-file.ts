import { holdsNothing, LogFile, readFrames, readLog, sealFrames, startOfLog } from "#log";
import { InputError, messageOf, printable } from "#support";
import type { ClassStore } from "./classroom.js";
import type { Entry } from "./entries.js";
import { Lesson } from "./lesson.js";

const FORMAT = "candor class ";
const VERSION = 1;
const SIGNATURE = Buffer.from(`${FORMAT}${VERSION}\n`);

/** A power cut may cost the last bids, which can be sent again, but no result. A crash costs nothing. */
const UNSYNCED: readonly Entry["type"][] = ["joined", "seated", "reported"];

/** The first entry. Its secrets outlive a crash, so that every open page goes on. */
export interface Header {
  readonly seed: string;
  readonly lecturerToken: string;
  /** Used where others can reach the class and the lecturer gave no tokens. */
  readonly joinCode: string;
  /** A hash of the flags that shape the class, by which the same command finds it again. */
  readonly command: string;
}

export function isClassFile(path: string): boolean {
  return startOfLog(path).startsWith(FORMAT);
}

/** A last entry that a crash tore is left out. */
function parseClass(path: string, bytes: Buffer) {
  const refusal = (cause: string): InputError => new InputError(`${printable(path)} ${cause}.`);
  const version = new RegExp(`^${FORMAT}(\\d+)\n`).exec(bytes.toString("latin1", 0, 32))?.[1];
  if (version === undefined) throw refusal("is not a stored class");
  if (version !== `${VERSION}`) throw refusal(`is a class of version ${version}, which needs a later Candor`);
  const { payloads, sound, tail } = readFrames(bytes, SIGNATURE);
  if (tail === "damaged" || payloads.length === 0) throw refusal(`is damaged at its entry ${payloads.length + 1}`);
  try {
    const [header, ...entries] = payloads.map((payload) => JSON.parse(payload.toString()));
    const lesson = new Lesson();
    for (const entry of entries) lesson.apply(entry);
    return { header: header as Header, lesson, sound };
  } catch (error) {
    throw refusal(`is damaged: ${printable(messageOf(error))}`);
  }
}

/** It may be read while its class goes on. */
export function readClass(path: string): { header: Header; lesson: Lesson } {
  return parseClass(path, readLog(path));
}

/** A class on disk, which this process alone appends to: a record's checksummed frames, each holding JSON. */
export class ClassFile implements ClassStore {
  readonly seed: string;

  private constructor(
    private readonly file: LogFile,
    readonly path: string,
    readonly header: Header,
    readonly lesson: Lesson,
    readonly isResumed: boolean,
  ) {
    this.seed = header.seed;
  }

  /** `header` is for a new file, and for one that a crash cut off within its first entry. */
  static async open(path: string, header?: Header, exists = !header): Promise<ClassFile> {
    const file = await LogFile.open(path, exists ? "resume" : "create", sealFrames(SIGNATURE));
    try {
      const bytes = file.read();
      if (header && holdsNothing(bytes, SIGNATURE)) {
        file.continueFrom(undefined);
        file.append(Buffer.from(JSON.stringify(header)), true);
        return new ClassFile(file, path, header, new Lesson(), false);
      }
      const stored = parseClass(path, bytes);
      file.continueFrom(stored.sound);
      return new ClassFile(file, path, stored.header, stored.lesson, true);
    } catch (error) {
      file.close(true);
      throw error;
    }
  }

  append(entry: Entry): void {
    this.file.append(Buffer.from(JSON.stringify(entry)), !UNSYNCED.includes(entry.type));
  }

  /** A new class that nobody joined leaves no file. */
  close(): void {
    this.file.close(this.lesson.everybody.size === 0);
  }
}
