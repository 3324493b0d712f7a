import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { Query } from "#bundles";
import { type Outcome, packValues, queryBytes, type Start, termsBytes, WIRE_LIMITS } from "#protocol";
import { printable } from "#support";

/** What a bidder can say of an auction, and how to check the rest. */
export interface Receipt {
  readonly findings: readonly string[];
  readonly command: string;
}

/** The auctioneer's hashes will be pasted into a shell. */
function isHash(text: string | undefined): text is string {
  return /^[0-9a-f]{64}$/.test(text ?? "");
}

function nameFlag(name: string): string {
  const word = /^[\w.@-]+$/.test(name) ? name : `'${printable(name).replaceAll("'", "'\\''")}'`;
  return `--name${name.startsWith("-") ? "=" : " "}${word}`;
}

/** Keeps what a bidder was told at the start of one auction, and hashes its answers. */
export class Witness {
  readonly #start: Start;
  readonly #answered = sha256.create();
  /** After each of the last answers, which may have come too late to count. */
  #digests: string[] = [];

  constructor(start: Start) {
    this.#start = start;
  }

  note(query: Query, values: Float64Array): void {
    this.#answered.update(queryBytes(query)).update(packValues(values));
  }

  endAnswer(): void {
    this.#digests = [...this.#digests.slice(-WIRE_LIMITS.openAsks), this.#digest()];
  }

  /** Adds what the bidder holds to an outcome. `isWhole` says that none of its answers can have been lost. */
  attest(name: string, told: Outcome, isWhole: boolean): { outcome: Outcome; receipt?: Receipt } {
    const { items, settings, commitment, pledge } = this.#start;
    if (!isHash(commitment)) return { outcome: told };
    const digestConfirmed = [...this.#digests, this.#digest()].includes(told.digest ?? "");
    const isTold = isHash(told.digest) && (digestConfirmed || !isWhole);
    const held = {
      commitment,
      terms: bytesToHex(sha256(termsBytes(items, settings))),
      digest: isTold ? told.digest : this.#digest(),
      ...(told.nonce && { nonce: told.nonce }),
    };
    const flags = Object.entries(held).map(([flag, hash]) => `--${flag} ${hash}`);
    if ("guarantee" in settings) flags.push("--mechanism FILE");
    const findings = [digestFinding(digestConfirmed, isTold), drawFinding(told.nonce, pledge)];
    const command = `candor verify RECORD ${nameFlag(name)} ${flags.join(" ")}`;
    return { outcome: { ...told, ...held, digestConfirmed }, receipt: { findings, command } };
  }

  #digest(): string {
    return bytesToHex(this.#answered.clone().digest());
  }
}

function digestFinding(isConfirmed: boolean, isTold: boolean): string {
  if (isConfirmed) return "The auctioneer's digest matches the answers that you gave.";
  return isTold
    ? "The auctioneer's digest is not that of this process's answers, so nothing shows that yours were used. A lost connection or a restart can cause that."
    : "The auctioneer's digest is not that of your answers, although the connection held. The command has your own.";
}

function drawFinding(nonce?: string, pledge?: string): string {
  if (nonce) return "You revealed your nonce only after the auctioneer had committed to its seed.";
  return `The draw took nothing from ${pledge ? "this process" : "you"}, so the auctioneer may have picked its seed.`;
}
