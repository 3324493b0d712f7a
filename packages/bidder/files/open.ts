import { readFileSync } from "node:fs";
import { parse } from "node:path";
import { STRATEGY_NAMES } from "#bidder/strategies";
import { causeOf, InputError, LIMITS, messageOf, printable, quote } from "#support";
import { StrategyHost } from "./strategy-host.js";

interface Labels {
  readonly name: string;
  readonly description: string;
}

export function readStrategyFile(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const hint = STRATEGY_NAMES.includes(path) ? ` For the built-in strategy, use --strategy ${path}.` : "";
    throw new InputError(`Cannot read the strategy module ${quote(path)}: ${causeOf(error)}.${hint}`);
  }
}

/** Refuses a file that cannot load. One that gives itself no name is called after its stem. */
export async function openStrategyFile(path: string, seconds: number): Promise<Labels & { host: StrategyHost }> {
  readStrategyFile(path);
  const host = new StrategyHost(path);
  const { base, name: stem } = parse(path);
  const { name = "", description = "" } = await host.load(seconds).catch((error) => {
    host.stop();
    throw new InputError(`Cannot load ${printable(path + messageOf(error).slice(base.length))}`);
  });
  const cut = (text: string): string => text.trim().slice(0, LIMITS.nameLength);
  return { host, name: cut(name) || stem, description: cut(description) };
}

export async function labelsOf(path: string, seconds: number): Promise<Labels> {
  const { host, ...labels } = await openStrategyFile(path, seconds);
  host.stop();
  return labels;
}
