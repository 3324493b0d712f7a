import { parse } from "node:path";
import { type GivenSettings, MECHANISM_NAMES, type MechanismChoice, type Settings } from "#mechanism/core/settings.js";
import {
  checkOwnMechanism,
  type HostedMechanism,
  isMechanismFile,
  type OwnMechanism,
  type OwnTerms,
  type Turns,
} from "#mechanism/own/own-mechanism.js";
import { InputError, messageOf, printable, type UserFile } from "#support";
import type { FileFault } from "./file-host.js";
import { isPython } from "./languages.js";
import { checkUnchanged, hostOf, userFile, withHelpers } from "./user-file.js";

const PATIENCE_SECONDS = 5;

/** Where a study finds the code of a mechanism of one's own. Only a file can go to another thread or machine. */
export type MechanismSource = OwnMechanism | { readonly name: string; readonly file: UserFile };

const waitedFor = new Set<string>();

/** A mechanism has no time limit, so we say once what keeps us. The timer also keeps this process running. */
function waitFor({ id, path }: UserFile): NodeJS.Timeout {
  const notice = `Waiting for the mechanism ${printable(path)}, which has run for ${PATIENCE_SECONDS} s. Ctrl-C stops it.`;
  return setInterval(() => {
    if (!waitedFor.has(id)) console.error(notice);
    waitedFor.add(id);
  }, 1000 * PATIENCE_SECONDS);
}

let runCount = 0;

function turnsIn(file: UserFile, terms: OwnTerms): Turns {
  const [host, run] = [hostOf(file), runCount++];
  // A process evaluates its mechanism once. If that fails, so do the calls that wait behind it.
  if (!host.isUsed) {
    checkUnchanged(file);
    host.load("mechanism").catch((error) => host.stop({ error: messageOf(error) }));
  }
  const waiting = waitFor(file);
  let [isBegun, isComputing] = [false, false];
  return {
    async next(answers = []) {
      const calling = host.call({ run, answers, terms: isBegun ? undefined : terms });
      [isBegun, isComputing] = [true, true];
      const { turn } = await calling.finally(() => {
        isComputing = false;
      });
      return turn ?? { done: true, value: { fault: "cannot hold two auctions at once." } };
    },
    async return(value = { fault: "was stopped." }) {
      clearInterval(waiting);
      if (isComputing) host.stop();
      return { done: true, value: await value };
    },
  };
}

function hosted(name: string, file: UserFile, guarantee?: string): HostedMechanism {
  return { name, guarantee, file, turns: (terms) => turnsIn(file, terms) };
}

/** Runs the file in a process of its own. One that gives itself no name is called after its stem. */
export async function loadMechanism(path: string): Promise<HostedMechanism> {
  const refusal = (cause: string) => new InputError(printable(`Cannot load the mechanism ${path}: ${cause}`));
  if (isPython(path)) throw refusal("a mechanism is in JavaScript or TypeScript. Only strategies can be in Python.");
  const file = userFile(path);
  const waiting = waitFor(file);
  try {
    const { name = parse(path).name, guarantee, helpers } = await hostOf(file).load("mechanism");
    const mechanism = hosted(name, withHelpers(file, helpers), guarantee);
    checkOwnMechanism(mechanism, MECHANISM_NAMES);
    return mechanism;
  } catch (error) {
    const { line }: FileFault = Object(error);
    throw refusal(`${line ? `line ${line}: ` : ""}${messageOf(error)}`);
  } finally {
    clearInterval(waiting);
  }
}

/** What a user typed: the name of a built-in mechanism, or a file. */
export async function chooseMechanism(given: MechanismChoice): Promise<MechanismChoice> {
  return typeof given === "string" && isMechanismFile(given) ? loadMechanism(given) : given;
}

export function sourcesOf(choices: readonly MechanismChoice[]): MechanismSource[] {
  const own = choices.filter((choice) => typeof choice === "object");
  return own.map((mechanism) => ("decide" in mechanism ? mechanism : { name: mechanism.name, file: mechanism.file }));
}

export function filesOf(sources: readonly MechanismSource[] = []): UserFile[] {
  return sources.flatMap((source) => ("decide" in source ? [] : source.file));
}

/** The settings, with the code of a mechanism of one's own in place of its name. */
export function withCode(settings: Settings, sources: readonly MechanismSource[] = []): GivenSettings {
  const source = sources.find(({ name }) => name === settings.mechanism);
  return source ? { ...settings, mechanism: "decide" in source ? source : hosted(source.name, source.file) } : settings;
}
