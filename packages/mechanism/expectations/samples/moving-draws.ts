import { type Bundle, maskBytes, type Query } from "#bundles";
import type { Random } from "#random";

/** The bundles that one move changed, as a range of `MovingDraws.query`. */
export interface Changed {
  readonly first: number;
  readonly count: number;
}

/** For each bundle that a move changes: as it was, at a random point on the way, and as it ends. */
export const STAGES = 3;

export function emptyBundles(scope: Bundle, count: number): Query {
  return { scope, count, masks: new Uint8Array(count * maskBytes(scope)), toggles: [] };
}

export function addItem({ scope, masks }: Query, bundle: number, place: number): void {
  masks[bundle * maskBytes(scope) + (place >> 3)] |= 1 << (place & 7);
}

/**
 * Fixed random bundles that follow the chances as they move away from one point. A short move changes few of them, and
 * many moves change the same ones alike. Each lottery has its own way to do that.
 */
export abstract class MovingDraws {
  /** The bundles at the point itself. */
  readonly start: Query;
  /** How far on its way each bundle is looked at. */
  protected readonly along: Float64Array;
  readonly #stride: number;
  #masks = new Uint8Array(0);
  #count = 0;

  protected constructor(scope: Bundle, size: number, random: Random) {
    this.start = emptyBundles(scope, size);
    this.along = Float64Array.from({ length: size }, (_, bundle) => (bundle + random.uniform()) / size);
    this.#stride = maskBytes(scope);
  }

  /** Every stage of every bundle that the moves so far have changed. */
  get query(): Query {
    return { ...this.start, count: this.#count, masks: this.#masks.subarray(0, this.#count * this.#stride) };
  }

  /** The bundles at the point itself, and then those that each move so far has ended with. */
  get startAndEnds(): Query {
    const stride = this.#stride;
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
    const first = this.#count;
    this.recordChanges(to);
    return { first, count: (this.#count - first) / STAGES };
  }

  protected abstract recordChanges(to: Float64Array): void;

  /** Appends a bundle's stages, all as it starts, and returns the row of the first. */
  protected addStages(bundle: number): number {
    const stride = this.#stride;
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

  protected put(row: number, place: number, isHeld: boolean): void {
    const at = row * this.#stride + (place >> 3);
    this.#masks[at] = (this.#masks[at] & ~(1 << (place & 7))) | (Number(isHeld) << (place & 7));
  }
}
