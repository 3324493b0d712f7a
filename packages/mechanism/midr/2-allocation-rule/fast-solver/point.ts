import { sum } from "#support";
import { Curvature } from "../../../expectations/samples/curvature.js";
import { LocalModel } from "../../../expectations/samples/local-model.js";
import { probabilityOf } from "../../1-range/range.js";
import type { Layout, PlacedBlock } from "./layout.js";

export const NOBODY = -1;

/** A point x of the range, with the welfare F and its gradient there, as formulas and local models see them. */
export class Point {
  readonly layout: Layout;
  /** The bidder that this run leaves out, or `NOBODY`. */
  readonly absent: number;
  readonly x: Float64Array;
  readonly p: Float64Array;
  /** e^(−x). */
  readonly decay: Float64Array;
  /** g = e^(−x)·d. */
  readonly gradient: Float64Array;
  /** Each block's expected value. */
  readonly values: Float64Array;
  /** By the place of each sampled block. */
  readonly #models: LocalModel[];
  readonly #isStale: Uint8Array;

  private constructor(layout: Layout, absent: number, source?: Point) {
    const size = layout.blockOf.length;
    this.layout = layout;
    this.absent = absent;
    this.x = source?.x.slice() ?? new Float64Array(size);
    this.p = source?.p.slice() ?? new Float64Array(size);
    this.decay = source?.decay.slice() ?? new Float64Array(size).fill(1);
    this.gradient = source?.gradient.slice() ?? new Float64Array(size);
    this.values = source?.values.slice() ?? new Float64Array(layout.blocks.length);
    this.#models = source ? source.#models.slice() : [];
    this.#isStale = source ? source.#isStale.slice() : new Uint8Array(layout.blocks.length).fill(1);
  }

  /** Nothing is sold but the uncontested items. Until it is sampled, a block is taken to be additive. */
  static start(layout: Layout): Point {
    const point = new Point(layout, NOBODY);
    for (const entry of layout.certain) point.set(entry, Number.POSITIVE_INFINITY);
    for (const placed of point.sampledBlocks) {
      const gradient = point
        .slice(layout.singletons, placed)
        .map((alone, at) => alone * point.decay[placed.start + at]);
      point.remodel(placed, gradient, 0, Curvature.UNKNOWN);
    }
    return point;
  }

  /** This point with a bidder's share taken off the market. */
  without(bidder: number): Point {
    const { firstEntry, blockOf } = this.layout;
    const point = new Point(this.layout, bidder, this);
    for (let entry = firstEntry[bidder]; entry < firstEntry[bidder + 1]; entry++) {
      point.x[entry] = point.p[entry] = point.gradient[entry] = point.values[blockOf[entry]] = 0;
    }
    return point;
  }

  copy(): Point {
    return new Point(this.layout, this.absent, this);
  }

  get welfare(): number {
    return sum(this.values);
  }

  /** Those of the bidders that are present. */
  get sampledBlocks(): PlacedBlock[] {
    return this.layout.sampled.filter(({ bidder }) => bidder !== this.absent);
  }

  /** A copy of a block's entries. */
  slice(values: Float64Array, { start, block }: PlacedBlock): Float64Array {
    return values.slice(start, start + block.items.length);
  }

  /** d, by a block's model. It is 0 for an uncontested item. */
  modelledMarginals(placed: PlacedBlock): Float64Array {
    return this.slice(this.gradient, placed).map((slope, at) => slope / (this.decay[placed.start + at] || 1));
  }

  modelOf({ place }: PlacedBlock): LocalModel {
    return this.#models[place];
  }

  /** Gives a sampled block this gradient and value here. */
  remodel(
    placed: PlacedBlock,
    gradient: Float64Array,
    value: number,
    curvature = this.modelOf(placed).curvature,
  ): void {
    this.#models[placed.place] = new LocalModel(this.slice(this.x, placed), gradient, value, curvature);
    this.#isStale[placed.place] = 1;
  }

  set(entry: number, intensity: number): void {
    this.x[entry] = intensity;
    this.p[entry] = probabilityOf(intensity);
    this.decay[entry] = intensity < 1 ? 1 - this.p[entry] : Math.exp(-intensity);
    this.#isStale[this.layout.blockOf[entry]] = 1;
  }

  /** Brings the values and the gradient up to date, touching only the blocks that have changed. */
  evaluate(): void {
    const { blocks } = this.layout;
    for (let place = 0; place < blocks.length; place++) if (this.#isStale[place]) this.#evaluateBlock(place);
  }

  #evaluateBlock(place: number): void {
    const { blocks, singletons } = this.layout;
    const { block, start } = blocks[place];
    const { gradient, decay } = this;
    const end = start + block.items.length;
    if (block.kind === "formula") {
      this.values[place] = block.expect(this.p, gradient, start);
      for (let entry = start; entry < end; entry++)
        gradient[entry] = gradient[entry] > 0 ? decay[entry] * gradient[entry] : 0;
    } else {
      this.values[place] = this.#models[place].evaluate(this.x, gradient, start);
      for (let entry = start; entry < end; entry++)
        gradient[entry] = Math.min(gradient[entry], decay[entry] * singletons[entry]);
    }
    this.#isStale[place] = 0;
  }
}
