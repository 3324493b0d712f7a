import { type Cipher, createCipheriv, createHash, randomBytes } from "node:crypto";

type Label = string | number;

const ZEROS = new Uint8Array(1024);

function digest(seed: string, labels: readonly Label[]): Buffer {
  return createHash("sha256")
    .update(JSON.stringify([seed, ...labels]))
    .digest();
}

export function secretSeed(): string {
  return randomBytes(16).toString("hex");
}

/** A seed to hand to somebody else: it tells nothing about the one that it came from. */
export function deriveSeed(seed: string, ...labels: Label[]): string {
  return digest(seed, ["derived", ...labels]).toString("hex", 0, 16);
}

/** A cryptographic stream (AES-256-CTR). Streams with different labels are independent. */
export class Random {
  readonly #cipher: Cipher;
  #block: Buffer = Buffer.alloc(0);
  #at = 0;

  constructor(seed: string, ...labels: Label[]) {
    this.#cipher = createCipheriv("aes-256-ctr", digest(seed, ["stream", ...labels]), ZEROS.subarray(0, 16));
  }

  /** Uniform on [0, 1), with 53 random bits. */
  uniform(): number {
    if (this.#at === this.#block.length) {
      this.#block = this.#cipher.update(ZEROS);
      this.#at = 0;
    }
    const high = this.#block.readUInt32LE(this.#at) >>> 5;
    const low = this.#block.readUInt32LE(this.#at + 4) >>> 6;
    this.#at += 8;
    return (high * 2 ** 26 + low) / 2 ** 53;
  }

  /** Uniform on 0, 1, …, bound − 1. */
  below(bound: number): number {
    return Math.floor(this.uniform() * bound);
  }

  /** Shuffles in place. With `count`, only so many entries at the end are drawn. */
  shuffle<List extends { length: number; [index: number]: unknown }>(list: List, count = list.length): List {
    for (let last = list.length - 1; last > 0 && last >= list.length - count; last--) {
      const other = this.below(last + 1);
      const moved = list[last];
      list[last] = list[other];
      list[other] = moved;
    }
    return list;
  }
}
