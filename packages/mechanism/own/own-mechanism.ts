import type { Bundle, Item, Query } from "#bundles";
import { InputError, LIMITS, quote, type UserFile } from "#support";

export type OwnOptions = Readonly<Record<string, string | number>>;

/** What a mechanism of one's own may know and do. A bundle is a list of item names. */
export interface MechanismContext {
  readonly items: readonly Item[];
  /** The bidders' names. */
  readonly bidders: readonly string[];
  /** What `--set KEY=VALUE`, or `settings.set`, gave. */
  readonly options: OwnOptions;
  /** What the bidder at `position` says that each bundle is worth. Calls made before any is awaited share a round. */
  ask(position: number, bundles: readonly (readonly string[])[]): Promise<number[]>;
  /** Uniform on [0, 1). Unlike `Math.random`, it follows from the auction's seed. */
  random(): number;
}

/** What one bidder gets and pays. */
export interface Sale {
  readonly bundle: readonly string[];
  readonly payment: number;
}

export interface OwnMechanism {
  readonly name: string;
  /** What it promises, in a sentence. */
  readonly guarantee?: string;
  /** Gives one sale for each bidder, in their order. */
  decide(context: MechanismContext): Promise<readonly Sale[]> | readonly Sale[];
}

export interface OwnTerms extends Pick<MechanismContext, "items" | "bidders" | "options"> {
  readonly seed: string;
}

export interface Question {
  readonly bidder: number;
  readonly query: Query;
}

interface OwnDecision {
  readonly converged: false;
  readonly expectedWelfare: number;
  readonly awards: readonly { bundle: Bundle; value: number; payment: number; expectedPayment: number }[];
  readonly oneDraw?: true;
}

/** One run: it yields each round's questions, and is handed their answers. A `fault` ends a sentence about it. */
export type Turns = AsyncIterator<readonly Question[], OwnDecision | { readonly fault: string }, Float64Array[]>;

/** One from a file, which runs in another process. */
export interface HostedMechanism extends Omit<OwnMechanism, "decide"> {
  readonly file: UserFile;
  turns(terms: OwnTerms): Turns;
}

export type LoadedMechanism = (OwnMechanism & { readonly file?: undefined }) | HostedMechanism;

const LONGEST_GUARANTEE = 1000;
const MOST_OPTIONS = 100;

const PATH = /[\\/]|\.[cm]?[jt]s$/i;

/** A Python file counts, so that it can be refused as one. */
export function isMechanismFile(text: string): boolean {
  return PATH.test(text) || /\.py$/i.test(text);
}

/** A name never looks like a path, so that none from a record can be mistaken for code to load. */
export function isOwnName(name: unknown): name is string {
  const isText = typeof name === "string" && /^[^\p{C}]*$/u.test(name) && name.trim() !== "";
  return isText && name.length <= LIMITS.nameLength && !PATH.test(name);
}

export function checkOwnMechanism(given: unknown, takenNames: readonly string[]): void {
  const { name, guarantee = "", turns, decide = turns }: Record<string, unknown> = Object(given);
  if (typeof decide !== "function") {
    throw new InputError("A mechanism is a built-in one's name, or an object with a name and a function decide.");
  }
  if (!isOwnName(name)) {
    throw new InputError(`A mechanism needs a name: up to ${LIMITS.nameLength} characters that look like no path.`);
  }
  if (takenNames.includes(name)) throw new InputError(`${quote(name)} is a built-in mechanism. Choose another name.`);
  if (typeof guarantee !== "string" || guarantee.length > LONGEST_GUARANTEE) {
    throw new InputError(`The guarantee of ${quote(name)} must be text of up to ${LONGEST_GUARANTEE} characters.`);
  }
}

/** Sorted by key, so that the order of the flags makes no other auction. Undefined where there are none. */
export function ownOptionsOf(given: unknown = {}): OwnOptions | undefined {
  const isSound = ([key, value]: [string, unknown]): boolean =>
    /^[a-z][\w.-]{0,99}$/i.test(key) &&
    (Number.isFinite(value) || (typeof value === "string" && value.length <= LONGEST_GUARANTEE));
  const entries = Object.entries<string | number>(Object(given)).sort(([a], [b]) => (a < b ? -1 : 1));
  const odd = entries.find((entry) => !isSound(entry));
  if (typeof given === "object" && entries.length <= MOST_OPTIONS && !odd) {
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }
  const rule = `up to ${MOST_OPTIONS} keys that begin with a letter, each with a number or up to 1,000 characters`;
  throw new InputError(`--set takes ${rule}.${odd ? ` Mend ${quote(odd[0])}.` : ""}`);
}
