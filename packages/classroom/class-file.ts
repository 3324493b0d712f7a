import { LogFile, readFrames, readLog, sealFrames, startOfLog } from "#log";
import { InputError, messageOf, printable } from "#support";
import type { ClassStore } from "./classroom.js";
import type { Entry } from "./entries.js";
import { Lesson } from "./lesson.js";

const FORMAT = "candor class ";
const SIGNATURE = Buffer.from(`${FORMAT}1\n`);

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

/** A last entry that a crash tore is left out. Undefined where that was the first. */
function parseClass(path: string, bytes: Buffer) {
  const refusal = (cause: string): InputError => new InputError(`${printable(path)} ${cause}.`);
  const { payloads, sound, tail } = readFrames(path, bytes, SIGNATURE, "a class");
  if (payloads.length === 0 && (tail === "cut" || tail === "none")) return undefined;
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
  const stored = parseClass(path, readLog(path));
  if (stored) return stored;
  throw new InputError(`${printable(path)} holds no class: it breaks off before its first entry ends.`);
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
  static async open(path: string, mode: "create" | "resume", header: Header): Promise<ClassFile> {
    const file = await LogFile.open(path, mode, sealFrames(SIGNATURE));
    try {
      const stored = parseClass(path, file.read());
      file.continueFrom(stored?.sound);
      if (!stored) file.append(Buffer.from(JSON.stringify(header)), true);
      return new ClassFile(file, path, stored?.header ?? header, stored?.lesson ?? new Lesson(), stored !== undefined);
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
