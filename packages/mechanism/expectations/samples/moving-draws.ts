import { type Bundle, maskBytes, type Query } from "#bundles";
import type { Random } from "#random";
import { indices } from "#support";

/** The bundles that one move changed, as a range of `MovingDraws.query`. */
export interface Changed {
  readonly first: number;
  readonly count: number;
}

/** For each bundle that a move changes: as it was, at a random point on the way, and as it ends. */
export const STAGES = 3;

/**
 * Fixed random bundles that follow the chances as they move away from one point. Each item enters the bundles one by
 * one, in a random order of its own, so a short move changes few of them, and many moves change the same ones alike.
 */
export class MovingDraws {
  /** The bundles at the point itself. */
  readonly start: Query;
  readonly #from: Float64Array;
  readonly #random: Random;
  readonly #offsets: Float64Array;
  /** How far on its way each bundle is looked at. */
  readonly #along: Float64Array;
  /** Drawn when first needed, since many items never enter a bundle. */
  readonly #orders: (Uint16Array | undefined)[] = [];
  #masks = new Uint8Array(0);
  #count = 0;

  constructor(scope: Bundle, from: Float64Array, size: number, random: Random) {
    const stride = maskBytes(scope);
    this.start = { scope, count: size, masks: new Uint8Array(size * stride), toggles: [] };
    this.#from = from;
    this.#random = random;
    this.#offsets = from.map(() => random.uniform());
    this.#along = Float64Array.from({ length: size }, (_, bundle) => (bundle + random.uniform()) / size);
    for (const [place, chance] of from.entries()) {
      for (let rank = 0; rank < this.#holders(place, chance); rank++) {
        this.start.masks[this.#orderOf(place)[rank] * stride + (place >> 3)] |= 1 << (place & 7);
      }
    }
  }

  /** Every stage of every bundle that the moves so far have changed. */
  get query(): Query {
    const { scope } = this.start;
    return { scope, count: this.#count, masks: this.#masks.subarray(0, this.#count * maskBytes(scope)), toggles: [] };
  }

  /** The bundles at the point itself, and then those that each move so far has ended with. */
  get startAndEnds(): Query {
    const stride = maskBytes(this.start.scope);
    const count = this.start.count + this.#count / STAGES;
    const masks = new Uint8Array(count * stride);
    masks.set(this.start.masks);
    for (let row = STAGES - 1, at = this.start.masks.length; row < this.#count; row += STAGES) {
      for (let byte = 0; byte < stride; byte++) masks[at++] = this.#masks[row * stride + byte];
    }
    return { ...this.start, count, masks };
  }

  /** Follows a straight line from the point to the chances `to`. */
  move(to: Float64Array): Changed {
    const stride = maskBytes(this.start.scope);
    const first = this.#count;
    const rowOf = new Map<number, number>();
    for (let place = 0; place < to.length; place++) {
      const from = this.#from[place];
      if (to[place] === from) continue;
      const before = this.#holders(place, from);
      const after = this.#holders(place, to[place]);
      for (let rank = Math.min(before, after); rank < Math.max(before, after); rank++) {
        const bundle = this.#orderOf(place)[rank];
        const row = rowOf.get(bundle) ?? this.#add(bundle);
        rowOf.set(bundle, row);
        const between = this.#holders(place, from + this.#along[bundle] * (to[place] - from));
        if (rank < between !== rank < before) this.#masks[(row + 1) * stride + (place >> 3)] ^= 1 << (place & 7);
        this.#masks[(row + 2) * stride + (place >> 3)] ^= 1 << (place & 7);
      }
    }
    return { first, count: rowOf.size };
  }

  #holders(place: number, chance: number): number {
    return Math.floor(chance * this.start.count + this.#offsets[place]);
  }

  #orderOf(place: number): Uint16Array {
    this.#orders[place] ??= this.#random.shuffle(Uint16Array.from(indices(this.start.count)));
    return this.#orders[place];
  }

  /** Appends a bundle's stages, all as it starts, and returns the row of the first. */
  #add(bundle: number): number {
    const stride = maskBytes(this.start.scope);
    if ((this.#count + STAGES) * stride > this.#masks.length) {
      const grown = new Uint8Array(2 * (this.#count + STAGES) * stride);
      grown.set(this.#masks);
      this.#masks = grown;
    }
    for (let at = 0; at < STAGES * stride; at++) {
      this.#masks[this.#count * stride + at] = this.start.masks[bundle * stride + (at % stride)];
    }
    this.#count += STAGES;
    return this.#count - STAGES;
  }
}
