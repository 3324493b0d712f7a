import { timingSafeEqual } from "node:crypto";
import { isName, NAME_RULE, WIRE_LIMITS } from "#protocol";
import { InputError, LIMITS, quote } from "#support";
import { sha256 } from "../conduct/hashes.js";
import { NETWORK_LIMITS } from "./limits.js";

export interface AccessOptions {
  /** One token for everybody. A name then belongs to the first who takes it. */
  readonly joinCode?: string;
  /** Who may join, each with a token of its own. */
  readonly roster?: ReadonlyMap<string, string>;
}

/** In constant time. Both are hashes, so their lengths give nothing away. */
export function isSameHash(first: string, second: string): boolean {
  return first.length === second.length && timingSafeEqual(Buffer.from(first), Buffer.from(second));
}

function hashOfToken(token: string, what: string): string {
  const [least, most] = [NETWORK_LIMITS.shortestToken, WIRE_LIMITS.credentialLength];
  if (typeof token === "string" && token.length >= least && token.length <= most) return sha256(token);
  throw new InputError(`${what} must be text of ${least} to ${most} characters.`);
}

function hashesOf(roster: ReadonlyMap<string, string>): Map<string, string> {
  if (!(roster instanceof Map)) throw new InputError("roster must be a Map from each name to its token.");
  if (roster.size > LIMITS.bidders) throw new InputError("A roster holds at most 1,000 bidders.");
  const hashes = new Map<string, string>();
  const owners = new Map<string, string>();
  for (const [name, token] of roster) {
    if (!isName(name)) throw new InputError(`The name ${quote(name)} on the roster must have ${NAME_RULE}.`);
    const hash = hashOfToken(token, `The token of ${quote(name)} on the roster`);
    const other = owners.get(hash);
    if (other) throw new InputError(`${quote(other)} and ${quote(name)} have the same token on the roster.`);
    owners.set(hash, name);
    hashes.set(name, hash);
  }
  return hashes;
}

/** Who may join. */
export class Access {
  readonly #code?: string;
  readonly #roster?: ReadonlyMap<string, string>;

  constructor({ joinCode, roster }: AccessOptions) {
    if (joinCode !== undefined && roster) throw new InputError("Give a join code or a roster, not both.");
    this.#code = joinCode === undefined ? undefined : hashOfToken(joinCode, "The join code");
    this.#roster = roster && hashesOf(roster);
  }

  get kind(): "open" | "join-code" | "roster" {
    if (this.#roster) return "roster";
    return this.#code ? "join-code" : "open";
  }

  allows(name: string, token: string): boolean {
    if (this.kind === "open") return true;
    const given = sha256(token);
    const wanted = this.#roster ? this.#roster.get(name) : this.#code;
    // A name that is not on the roster takes as long as a wrong token.
    return isSameHash(given, wanted ?? given) && wanted !== undefined;
  }
}
