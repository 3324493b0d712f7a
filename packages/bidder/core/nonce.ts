import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, randomBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import type { Start } from "#protocol";

/**
 * A bidder's share of the draw's randomness. It serves one commitment only: an auctioneer that could start afresh with
 * each new nonce would still have its pick of draws.
 */
export interface Nonce {
  readonly value: string;
  /** The one for which it has been revealed. */
  readonly commitment?: string;
}

export function newNonce(): Nonce {
  return { value: bytesToHex(randomBytes(32)) };
}

/** What a hello says of it: its hash, for as long as it is secret. */
export function pledgeOf({ value, commitment }: Nonce): string | undefined {
  return commitment === undefined ? bytesToHex(sha256(utf8ToBytes(value))) : undefined;
}

/** Whether a start asks for the nonce, and may have it. */
export function isDue(nonce: Nonce, { pledge, commitment }: Start): boolean {
  if (pledge === undefined || commitment === undefined) return false;
  return commitment === nonce.commitment || pledge === pledgeOf(nonce);
}
