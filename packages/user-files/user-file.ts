import { createHash, randomUUID } from "node:crypto";
import { availableParallelism, totalmem } from "node:os";
import { relative, sep } from "node:path";
import { causeOf, InputError, quote, type UserFile } from "#support";
import { FileHost } from "./file-host.js";
import { sourceOf } from "./source.js";

const HOST_BYTES = 80e6;
const MEMORY_BYTES = Math.min(totalmem(), process.constrainedMemory() || totalmem());
/** Entrants take turns, so a class that does not fit is started anew for every series. Up to a quarter of the memory. */
const MOST_IDLE_HOSTS = Math.max(8, MEMORY_BYTES / 4 / availableParallelism() / HOST_BYTES);

function hashOf(path: string): string {
  try {
    return createHash("sha256").update(sourceOf(path)).digest("hex");
  } catch (error) {
    throw new InputError(`Cannot read ${quote(path)}: ${causeOf(error)}.`);
  }
}

export function userFile(path: string): UserFile {
  return { id: randomUUID(), path, hash: hashOf(path), helpers: {} };
}

/** Their paths become relative to the working directory, so that a worker on another machine can follow them. */
export function withHelpers(file: UserFile, paths: readonly string[] = []): UserFile {
  const portable = paths.map((path) => relative(".", path).replaceAll(sep, "/")).sort();
  return { ...file, helpers: Object.fromEntries(portable.map((path) => [path, hashOf(path)])) };
}

/** For a record, which knows the files themselves by other means. */
export function helperHashes(files: readonly UserFile[]): string[] {
  return files.flatMap(({ helpers }) => Object.values(helpers).sort());
}

export function checkUnchanged({ path, hash, helpers }: UserFile): void {
  const changed = Object.entries({ [path]: hash, ...helpers }).find(([path, hash]) => hashOf(path) !== hash);
  if (!changed) return;
  throw new InputError(`${quote(changed[0])} has changed since it was first loaded, or a worker's copy of it differs.`);
}

/** Starting a process costs as much as a hundred matches, so each thread keeps its own. The latest used come last. */
const hosts = new Map<string, FileHost>();

export function hostOf({ id, path }: UserFile): FileHost {
  const kept = hosts.get(id);
  const host = kept?.isSound ? kept : new FileHost(path);
  hosts.delete(id);
  hosts.set(id, host);
  return host;
}

/** For the end of a job, when this thread uses none. */
export function stopSpareHosts(): void {
  for (const [id, host] of hosts) {
    if (hosts.size <= MOST_IDLE_HOSTS) return;
    hosts.delete(id);
    host.stop();
  }
}
