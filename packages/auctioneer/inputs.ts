import type { Item } from "#bundles";
import { type GivenSettings, TUNING_KEYS } from "#mechanism";
import { isName, NAME_RULE } from "#protocol";
import { InputError, LIMITS, quote, suggestion } from "#support";
import type { ConductOptions } from "./conduct/conduct.js";

/** What every auction is given. */
export interface AuctionOptions extends ConductOptions {
  /** Names, or names with a supply other than 1. */
  readonly items: readonly (string | { readonly name: string; readonly supply?: number })[];
  readonly settings?: GivenSettings;
  /** The default is a secret random one. Whoever knows it can predict the draw. */
  readonly seed?: string;
  /** A file to store the auction in. It must not exist yet, unless `resume` is set. */
  readonly record?: string;
  /** Goes on from `record`, whose seed and settings then hold. */
  readonly resume?: boolean;
}

export function checkNames(names: readonly unknown[], kind: "item" | "bidder", most: number): void {
  if (names.length > most) {
    throw new InputError(`There are ${names.length} ${kind}s, and the limit is ${most.toLocaleString("en-US")}.`);
  }
  const seen = new Set<string>();
  for (const [index, name] of names.entries()) {
    if (!isName(name)) throw new InputError(`${kind}s[${index}] needs a name of ${NAME_RULE}.`);
    if (seen.has(name)) throw new InputError(`The ${kind} ${quote(name)} is there twice.`);
    seen.add(name);
  }
}

export function itemsOf(given: AuctionOptions["items"]): Item[] {
  if (!Array.isArray(given)) throw new InputError("items must be a list of names, or of { name, supply }.");
  const items = given.map((item): Item => {
    return typeof item === "string" ? { name: item, supply: 1 } : { name: item?.name, supply: item?.supply ?? 1 };
  });
  checkNames(
    items.map(({ name }) => name),
    "item",
    LIMITS.items,
  );
  const odd = items.find(({ supply }) => !(Number.isSafeInteger(supply) && supply >= 1));
  if (odd) throw new InputError(`The supply of ${quote(odd.name)} must be a whole number from 1 up.`);
  return items;
}

function checkSettings(options: Pick<AuctionOptions, "settings">): void {
  const { settings = {} } = options;
  if (typeof settings !== "object" || settings === null) throw new InputError("settings must be an object.");
  const known = new Set(["mechanism", ...TUNING_KEYS, "guarantee", "fileHash"]);
  const unknown = Object.keys(settings).find((key) => !known.has(key));
  if (unknown) throw new InputError(`Unknown setting ${quote(unknown)}.${suggestion(unknown, known)}`);
  const misplaced = Object.keys(options).find((key) => known.has(key));
  if (misplaced) throw new InputError(`${quote(misplaced)} belongs inside settings.`);
}

export function checkOptions(options: Omit<AuctionOptions, "items">): void {
  const { seed, record, resume } = options;
  if (seed !== undefined && typeof seed !== "string") throw new InputError("The seed must be text.");
  if (resume && record === undefined) throw new InputError("--resume needs --record FILE: the record to go on from.");
  checkSettings(options);
}
