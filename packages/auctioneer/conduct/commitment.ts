import type { Item } from "#bundles";
import type { Settings } from "#mechanism";
import { sha256 } from "./hashes.js";

/** What a commitment binds, beside the seats. */
export interface Rules {
  readonly items: readonly Item[];
  readonly settings: Settings;
  readonly seed: string;
  /** Random, and secret until the record is shown. */
  readonly nonce: string;
}

/** What is fixed before anybody joins. */
export interface Terms extends Rules {
  /** A hash of the bidders' valuations, where the caller knows them, so that no other market resumes the record. */
  readonly market?: string;
  /** Bidders may add to the seed. Not where it was given, so that the auction can be repeated. */
  readonly takesNonces?: boolean;
}

export interface Seat {
  readonly name: string;
  /** The hash of the secret with which the bidder reconnects. */
  readonly holder?: string;
  /** The hash of the nonce that it adds to the seed. */
  readonly pledge?: string;
}

/** What bidders are told at the start, and the salt that opens it. */
export interface Commitment {
  readonly salt: string;
  readonly hash: string;
}

/** Engine 1 drew its salts at random, so that they bound nothing. Their fixed length still fixes where the seed begins. */
const RANDOM_SALT = /^[0-9a-f]{32}$/;

/** Protocol 1 fixes this form, so all else is bound through the salt. */
export function hashOf({ salt, seed }: { readonly salt: string; readonly seed: string }): string {
  return sha256(`${salt}:${seed}`);
}

/**
 * Binds all that the draw depends on but the answers. A pledge is the hash of a bidder's nonce. The auctioneer's own
 * nonce keeps a guessable seed from being found by trying.
 */
export function commitTo(
  { nonce, seed, items, settings }: Rules,
  seats: readonly { readonly name: string; readonly pledge?: string }[],
): Commitment {
  const supplies = items.map(({ name, supply }) => [name, supply]);
  const sorted = Object.entries(settings).sort(([first], [second]) => (first < second ? -1 : 1));
  const pledges = seats.some(({ pledge }) => pledge) ? [seats.map(({ pledge }) => pledge ?? null)] : [];
  const salt = sha256(JSON.stringify([nonce, seed, supplies, sorted, seats.map(({ name }) => name), ...pledges]));
  return { salt, hash: hashOf({ salt, seed }) };
}

/** The seed that counts: the auctioneer's own, hashed with the nonce of each seat that revealed one. */
export function drawSeedOf(seed: string, nonces: readonly (string | undefined)[]): string {
  return nonces.some((nonce) => nonce !== undefined) ? sha256(JSON.stringify([seed, ...nonces])) : seed;
}

export function bindsSeedOnly({ salt }: Commitment): boolean {
  return RANDOM_SALT.test(salt);
}
