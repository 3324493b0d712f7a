import { readdirSync, readFileSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { sha256 } from "#auctioneer";
import { builtInStrategy, isStrategyFile, type Strategy } from "#bidder/strategies";
import { causeOf, InputError, LIMITS, messageOf, printable, quote } from "#support";
import { openStrategyFile } from "#user-files/strategy-file.js";
import type { Entrant } from "./tournament.js";

export type EntrantRequest = { readonly name?: string; readonly description?: string } & (
  | { readonly module: string }
  | { readonly command: string; readonly folder?: string }
);

export type StrategyChoice = string | (Omit<Strategy, "description"> & Partial<Strategy>);

export function strategyEntrant(choice: StrategyChoice): Entrant {
  if (typeof choice === "object") {
    const { name, description = "" } = choice;
    return { kind: "object", name, description, strategy: { bid: (seat) => choice.bid(seat) } };
  }
  const { description, coalition = false } = builtInStrategy(choice);
  return { kind: "built-in", name: choice, description, coalition };
}

export function networkEntrant(name: string): Entrant {
  return { kind: "network", name, description: "An agent that joined over the network." };
}

/** Undefined for anything but a folder. Hidden files are left out, and so are helpers, which begin with "_". */
function namesIn(path: string): string[] | undefined {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return undefined;
    return readdirSync(path).filter((name) => !/^[._]/.test(name));
  } catch (error) {
    throw new InputError(`Cannot read ${quote(path)}: ${causeOf(error)}.`);
  }
}

/** A folder stands for the strategy files in it. */
function unfolded(request: EntrantRequest, onNote?: (note: string) => void): EntrantRequest[] {
  const names = "module" in request ? namesIn(request.module)?.sort() : undefined;
  if (!names || !("module" in request)) return [request];
  const folder = quote(request.module);
  if (request.name !== undefined) throw new InputError(`${folder} is a folder of entrants, so it takes no "name".`);
  const files = names.filter((name) => isStrategyFile(name) && !namesIn(join(request.module, name)));
  if (files.length === 0) throw new InputError(`The folder ${folder} holds no JavaScript, TypeScript or Python file.`);
  const others = names.filter((name) => !files.includes(name)).map(quote);
  if (others.length > 0) onNote?.(`Not entered from ${folder}, being no strategy files: ${others.join(", ")}.`);
  return files.map((name) => ({ ...request, module: join(request.module, name) }));
}

async function ownEntrant(request: EntrantRequest, timeout: number): Promise<Entrant> {
  if ("command" in request) {
    const { command, folder = ".", description = "A command." } = request;
    if (command.trim() === "") throw new InputError("An entrant's command cannot be blank.");
    const name = request.name ?? command.trim().slice(0, LIMITS.nameLength);
    return { kind: "command", name, description, command, folder };
  }
  const own = await openStrategyFile(request.module, timeout);
  own.player.stop();
  const digest = sha256(readFileSync(request.module));
  const { name = own.name, description = own.description } = request;
  return { kind: "module", name, description, file: own.file, digest };
}

/** Refuses all the files that cannot load at once, so that an organiser need not find them one run at a time. */
export async function ownEntrants(
  requests: readonly EntrantRequest[],
  { timeout, skipBroken }: { readonly timeout: number; readonly skipBroken?: boolean },
  onNote?: (note: string) => void,
): Promise<Entrant[]> {
  const waiting = requests.flatMap((request) => unfolded(request, onNote));
  const loaded: PromiseSettledResult<Entrant>[] = [];
  while (waiting.length > 0) {
    const some = waiting.splice(0, availableParallelism());
    loaded.push(...(await Promise.allSettled(some.map((request) => ownEntrant(request, timeout)))));
  }
  const refusals = loaded.flatMap((one) => (one.status === "rejected" ? [messageOf(one.reason)] : []));
  const advice = loaded.length > refusals.length ? ["To play without what cannot load, add --skip-broken."] : [];
  if (refusals.length > 0 && !skipBroken) throw new InputError([...refusals, ...advice].join("\n"));
  for (const refusal of refusals) onNote?.(`Left out of the tournament. ${refusal}`);
  return loaded.flatMap((one) => (one.status === "fulfilled" ? [one.value] : []));
}

export function checkDistinctNames(entrants: readonly Entrant[]): void {
  const source = (entrant: Entrant): string =>
    entrant.kind === "module"
      ? printable(entrant.file.path)
      : `${entrant.kind === "object" ? "an" : "a"} ${entrant.kind} entrant`;
  const named = new Map<string, Entrant>();
  for (const entrant of entrants) {
    const first = named.get(entrant.name);
    if (first) {
      const both = `${source(first)} and ${source(entrant)}`;
      throw new InputError(`Two entrants are called ${quote(entrant.name)}: ${both}. Rename one.`);
    }
    named.set(entrant.name, entrant);
  }
}
