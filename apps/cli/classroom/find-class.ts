import { existsSync, readdirSync, statSync } from "node:fs";
import { customAlphabet, nanoid } from "nanoid";
import { ClassFile, type Header, readClass } from "#classroom";
import { secretSeed } from "#random";
import { InputError, messageOf, printable } from "#support";

/** A class that was cut short longer ago is not the one that is meant. */
const RESUMABLE_MS = 12 * 3600 * 1000;

/** Easy to type from a projector: no capitals, and nothing that looks like something else. */
const readableCode = customAlphabet("abcdefghjkmnpqrstuvwxyz23456789");

export interface StoreFlags {
  readonly seed?: string;
  readonly record?: string;
  readonly resume?: boolean;
  readonly new?: boolean;
}

function classesHere(): { path: string; age: number }[] {
  return readdirSync(".")
    .filter((name) => /^class-.*\.candor$/.test(name))
    .map((path) => ({ path, age: Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) }))
    .sort((a, b) => a.age - b.age);
}

async function resume(path: string, fresh: Header, seed?: string): Promise<ClassFile> {
  const file = await ClassFile.open(path, "resume", fresh);
  if (seed === undefined || seed === file.seed) return file;
  file.close();
  throw new InputError(`Cannot resume ${printable(path)}: it has another seed. Leave out --seed.`);
}

async function cutShort(command: string): Promise<ClassFile | undefined> {
  for (const { path } of classesHere().filter(({ age }) => age < RESUMABLE_MS)) {
    try {
      const { header, lesson } = readClass(path);
      if (lesson.isEnded) continue;
      if (header.command === command) return await ClassFile.open(path, "resume", header);
      console.error(`candor: note: ${printable(path)} is unfinished, and had other flags. --record goes on with it.`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(`candor: note: ${messageOf(error)} It is left as it is.`);
    }
  }
  return undefined;
}

/** The class that the flags name, or the one that the same `command` left unfinished here, or a new one. */
export async function findClass(flags: StoreFlags, command: string): Promise<ClassFile> {
  const { seed, record } = flags;
  const header: Header = { seed: seed ?? secretSeed(), lecturerToken: nanoid(), joinCode: readableCode(10), command };
  if (flags.resume) {
    const path = record ?? classesHere().at(0)?.path;
    if (path === undefined) throw new InputError("This folder has no class to resume. Name one with --record FILE.");
    return resume(path, header, seed);
  }
  if (record !== undefined && existsSync(record)) {
    if (flags.new) throw new InputError(`${printable(record)} exists already. Choose another file for a new class.`);
    return resume(record, header, seed);
  }
  const unfinished = record === undefined && !flags.new ? await cutShort(command) : undefined;
  const today = new Date().toLocaleDateString("sv");
  return unfinished ?? ClassFile.open(record ?? `class-${today}-${readableCode(4)}.candor`, "create", header);
}
