import { quote } from "#support";
import type { Refuser } from "../../names.js";

/** One line of preferences, such as `3: {1,4},2,{}`. */
export interface Ballot {
  readonly voters: number;
  /** The categories or ranks in the file's order, each with its alternatives, counted from 0. */
  readonly tiers: readonly (readonly number[])[];
}

/** The numbers of a file's first and last alternative. */
export interface Numbering {
  readonly first: number;
  readonly last: number;
}

export function parseBallot(text: string, { first, last }: Numbering, refusal: Refuser): Ballot {
  const [, voters, rest] = /^(\d+)\s*:(.*)$/s.exec(text) ?? [];
  if (rest === undefined) {
    throw refusal(`expected a count of voters and their preferences, such as "3: {1,4},2", not ${quote(text)}.`);
  }
  const seen = new Set<number>();
  const alternative = (entry: string): number => {
    const written = entry.trim();
    if (!/^\d+$/.test(written)) throw refusal(`expected an alternative's number, not ${quote(written)}.`);
    const number = Number(written);
    if (number < first || number > last) {
      throw refusal(`there is no alternative ${number}: they are numbered from ${first} to ${last}.`);
    }
    if (seen.has(number)) throw refusal(`alternative ${number} is in this line twice.`);
    seen.add(number);
    return number - first;
  };

  const preferences = rest.trim();
  const nextTier = /\s*(?:\{([^{}]*)\}|([^\s{},]+))\s*(?:,|$)/y;
  const tiers: number[][] = [];
  while (nextTier.lastIndex < preferences.length) {
    const start = nextTier.lastIndex;
    const match = nextTier.exec(preferences);
    if (!match) throw refusal(`expected a number or a set such as {1,4}, at ${quote(preferences.slice(start))}.`);
    const members = match[1] ?? match[2];
    tiers.push(members.trim() === "" ? [] : members.split(",").map(alternative));
  }
  return { voters: Number(voters), tiers };
}
