import { counted, LIMITS, quote } from "#support";

/** Adds the place in the file to a reason. */
export type Refuser = (reason: string) => Error;

export function tooMany(noun: "bidder" | "item"): string {
  return `too many ${noun}s: the limit is ${counted(noun === "bidder" ? LIMITS.bidders : LIMITS.items, noun)}.`;
}

/** The names of an imported file's bidders, or of its items. */
export class NameRegister {
  private readonly places = new Map<string, string>();

  constructor(private readonly noun: "bidder" | "item") {}

  /** Takes in the name found at `place`, such as "line 3", or refuses it. */
  add(name: string, place: string, refusal: Refuser, ifTwice = ""): void {
    if (name.trim() === "") throw refusal(`the ${this.noun} has no name.`);
    const first = this.places.get(name);
    if (first)
      throw refusal(`duplicate name: the ${this.noun} ${quote(name)} is here twice, first in ${first}.${ifTwice}`);
    if (name.length > LIMITS.nameLength) {
      throw refusal(`this name is too long: the limit is ${counted(LIMITS.nameLength, "character")}.`);
    }
    if (this.places.size === LIMITS[`${this.noun}s`]) throw refusal(tooMany(this.noun));
    this.places.set(name, place);
  }
}

/** Names for things that have ids of their own. One that is taken or too long gains its id: "Park (3)". */
export function distinctNames(entries: readonly { readonly id: string; readonly name?: string }[]): string[] {
  const taken = new Set<string>();
  return entries.map(({ id, name: written }) => {
    let name = written || id;
    if (taken.has(name) || name.length > LIMITS.nameLength) {
      name = `${name.slice(0, Math.max(0, LIMITS.nameLength - id.length - 3))} (${id})`;
    }
    taken.add(name);
    return name;
  });
}

/** Without stray spaces: a run of any kind, a line break in a cell included, becomes one plain space. */
export function tidy(text: string): string {
  return text
    .replace(/[\u200b\ufeff]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}
