import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { parse, resolve } from "node:path";
import { type GivenSettings, MECHANISM_NAMES, type MechanismChoice, type Settings } from "#mechanism/core/settings.js";
import { checkOwnMechanism, isMechanismFile, type LoadedMechanism } from "#mechanism/own/own-mechanism.js";
import { causeOf, InputError, messageOf, printable, quote } from "#support";

/** Where a study finds the code of a mechanism of one's own. Only a path can go to another thread or machine. */
export type MechanismSource = LoadedMechanism | { readonly name: string; readonly path: string };

function sourceOf(path: string): { text: string; hash: string } {
  try {
    const bytes = readFileSync(path);
    // Windows PowerShell saves text as UTF-16, and a checkout may change the line ends.
    const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
    const text = new TextDecoder(encoding ?? "utf-8").decode(bytes).replaceAll("\r\n", "\n");
    return { text, hash: createHash("sha256").update(text).digest("hex") };
  } catch (error) {
    throw new InputError(`Cannot read the mechanism ${printable(path)}: ${causeOf(error)}.`);
  }
}

/** Runs the file. One that gives itself no name is called after its stem. */
export async function loadMechanism(path: string, { text, hash } = sourceOf(path)): Promise<LoadedMechanism> {
  const { createJiti } = await import("jiti");
  try {
    // Node's own import would keep an edited file as it first was, which a worker outlives.
    const jiti = createJiti(import.meta.url, { moduleCache: false, fsCache: false });
    const exports = Object(await jiti.evalModule(text, { filename: resolve(path), async: true, forceTranspile: true }));
    const own: LoadedMechanism = Object(exports.default ?? exports);
    if (typeof own.decide !== "function") throw new Error("its default export needs a function decide.");
    const loaded = {
      name: own.name ?? parse(path).name,
      guarantee: own.guarantee,
      decide: own.decide.bind(own),
      file: { path, hash },
    };
    checkOwnMechanism(loaded, MECHANISM_NAMES);
    return loaded;
  } catch (error) {
    throw new InputError(printable(`Cannot load the mechanism ${path}: ${messageOf(error).replace(/\s+/g, " ")}`));
  }
}

/** What a user typed: the name of a built-in mechanism, or a file. */
export async function chooseMechanism(given: MechanismChoice): Promise<MechanismChoice> {
  return typeof given === "string" && isMechanismFile(given) ? loadMechanism(given) : given;
}

export function sourcesOf(choices: readonly MechanismChoice[]): MechanismSource[] {
  const own: LoadedMechanism[] = choices.filter((choice) => typeof choice === "object");
  return own.map((mechanism) => (mechanism.file ? { name: mechanism.name, path: mechanism.file.path } : mechanism));
}

export function canTravel(sources: readonly MechanismSource[] = []): boolean {
  return sources.every((source) => !("decide" in source));
}

const loadedByHash = new Map<string, Promise<LoadedMechanism>>();

/** The settings, with the code of a mechanism of one's own in place of its name. */
export async function withCode(settings: Settings, sources: readonly MechanismSource[] = []): Promise<GivenSettings> {
  const source = sources.find(({ name }) => name === settings.mechanism);
  if (!source || "decide" in source) return { ...settings, mechanism: source ?? settings.mechanism };
  const { fileHash = "" } = settings;
  let loading = loadedByHash.get(fileHash);
  if (!loading) {
    const read = sourceOf(source.path);
    if (read.hash !== fileHash) throw new InputError(`${quote(source.path)} is not as it was when this study began.`);
    loading = loadMechanism(source.path, read);
    loadedByHash.set(fileHash, loading);
    loading.catch(() => loadedByHash.delete(fileHash));
  }
  return { ...settings, mechanism: { ...(await loading), name: source.name } };
}
