import type { Outcome } from "#protocol";
import { printable } from "#support";

/** What a bidder holds after an auction, to check its record with. */
export interface Receipt {
  /** The auctioneer's digest is that of the answers given here. */
  readonly digestConfirmed: boolean;
  /** What is known so far, in sentences. */
  readonly findings: readonly string[];
  /** The one command that checks the rest. */
  readonly command: string;
}

/** The hash of a bidder's own answers. It is whole if the bidder came through the lobby and never lost its link. */
export interface OwnDigest {
  readonly hash: string;
  readonly isWhole: boolean;
}

/** Some of these words are the auctioneer's, and will be pasted into a shell. */
function shellWord(text: string): string {
  return /^[\w.@-]+$/.test(text) ? text : `'${printable(text).replaceAll("'", "'\\''")}'`;
}

function digestFinding(isConfirmed: boolean, { isWhole }: OwnDigest): string {
  if (isConfirmed) return "The auctioneer's digest matches the answers that you gave.";
  return isWhole
    ? "The auctioneer's digest is not that of your answers, although the connection held. The command has your own."
    : "The auctioneer's digest is not that of this process's answers. A lost connection or a restart can cause that.";
}

/** Undefined where the auctioneer committed to nothing, as in a tournament. */
export function receiptOf(name: string, { commitment, digest, nonce }: Outcome, own: OwnDigest): Receipt | undefined {
  if (commitment === undefined) return undefined;
  const digestConfirmed = digest === own.hash;
  const draw = nonce
    ? "You revealed your nonce only after the auctioneer had committed to its seed."
    : "The draw took nothing from you, so the auctioneer may have picked its seed.";
  const held = { name, commitment, digest: own.isWhole ? own.hash : digest, nonce };
  const flags = Object.entries(held).flatMap(([flag, text]) => (text ? [`--${flag} ${shellWord(text)}`] : []));
  const command = `candor verify RECORD ${flags.join(" ")}`;
  return { digestConfirmed, findings: [digestFinding(digestConfirmed, own), draw], command };
}
