import { type Bundle, type Item, namesOf } from "#bundles";
import { printable } from "#support";
import type { Violation } from "./result.js";

/** Differences below this share of a bidder's largest value count as rounding. */
export const ROUNDING = 1e-9;

export interface Answer {
  readonly bundle: Bundle;
  readonly value: number;
}

const NAMES_SHOWN = 6;
const ANSWERS_SHOWN = 7;

/** Keeps the first answers of each kind by which a bidder broke the model. */
export class Evidence {
  readonly #items: readonly Item[];
  readonly #bidders: readonly string[];
  readonly #found: Map<Violation["kind"], Violation>[];

  constructor(items: readonly Item[], bidders: readonly string[]) {
    this.#items = items;
    this.#bidders = bidders;
    this.#found = bidders.map(() => new Map());
  }

  get violations(): Violation[] {
    return this.#found.flatMap((kinds) => [...kinds.values()]);
  }

  isAgainst(bidder: number): boolean {
    return this.#found[bidder].size > 0;
  }

  has(bidder: number, kind: Violation["kind"]): boolean {
    return this.#found[bidder].has(kind);
  }

  /** `claim` says what is wrong, as in "adding an item lowered its value"; the answers are listed after it. */
  report(bidder: number, kind: Violation["kind"], claim: string, answers: readonly Answer[]): void {
    if (this.has(bidder, kind)) return;
    const bundles = answers.map(({ bundle }) => namesOf(bundle, this.#items));
    const stated = answers.map(({ value }, index) => `v(${shortList(bundles[index])}) = ${+value.toPrecision(12)}`);
    if (stated.length > ANSWERS_SHOWN) stated.splice(ANSWERS_SHOWN, stated.length, "…");
    const message = `${claim}: ${stated.join(", ")}`;
    this.#found[bidder].set(kind, { bidder: this.#bidders[bidder], kind, message, bundles });
  }
}

function shortList(names: readonly string[]): string {
  const shown = names.slice(0, NAMES_SHOWN).map(printable);
  if (names.length > NAMES_SHOWN) shown.push(`and ${names.length - NAMES_SHOWN} more`);
  return `{${shown.join(", ")}}`;
}
