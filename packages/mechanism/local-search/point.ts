import { Curvature } from "../expectations/samples/curvature.js";
import { LocalModel } from "../expectations/samples/local-model.js";
import { columnGap, topGradient } from "./column.js";
import type { Layout, PlacedBlock } from "./layout.js";

export const NOBODY = -1;

/** How far the optimum lies above a point at most, by the values and marginals there and at `witness`. */
export interface Certificate {
  readonly gap: number;
  readonly witness: Point;
}

/**
 * A point x of a range, with the welfare F and its gradient there, as formulas and local models see them. A subclass
 * says how the range's coordinates set the blocks' entries.
 */
export abstract class Point<Kind extends Layout = Layout> {
  readonly layout: Kind;
  /** The bidder that this run leaves out, or `NOBODY`. */
  readonly absent: number;
  /** Those that count in this run. */
  readonly sampledBlocks: readonly PlacedBlock[];
  readonly x: Float64Array;
  /** The chance that one of the lottery's draws yields the item. */
  readonly p: Float64Array;
  /** The chance that a panel's bundle lacks the item: e^(−x) in an auction. */
  readonly decay: Float64Array;
  /** g = decay·d. */
  readonly gradient: Float64Array;
  /** Each block's expected value. */
  readonly values: Float64Array;
  /** For each column, its top gradient and the value of its linear program. */
  readonly tops: Float64Array;
  readonly gaps: Float64Array;
  protected readonly isStale: Uint8Array;
  /** By the place of each sampled block. */
  readonly #models: LocalModel[];

  protected constructor(layout: Kind, absent: number, source?: Point<Kind>) {
    const size = layout.blockOf.length;
    this.layout = layout;
    this.absent = absent;
    this.sampledBlocks = layout.sampled.filter((placed) => placed.isIn(absent));
    this.x = source?.x.slice() ?? new Float64Array(size);
    this.p = source?.p.slice() ?? new Float64Array(size);
    this.decay = source?.decay.slice() ?? new Float64Array(size).fill(1);
    this.gradient = source?.gradient.slice() ?? new Float64Array(size);
    this.values = source?.values.slice() ?? new Float64Array(layout.blocks.length);
    this.tops = source?.tops.slice() ?? new Float64Array(layout.columns.length);
    this.gaps = source?.gaps.slice() ?? new Float64Array(layout.columns.length);
    this.#models = source ? source.#models.slice() : [];
    this.isStale = source?.isStale.slice() ?? new Uint8Array(layout.blocks.length).fill(1);
  }

  abstract get welfare(): number;

  /** Where the run without a bidder sets out. */
  abstract without(bidder: number): Point<Kind>;

  abstract copy(): Point<Kind>;

  /** Moves one of the columns' coordinates. */
  abstract set(coordinate: number, intensity: number): void;

  /** Brings the values, the gradient and the gaps up to date, touching only what has changed. */
  abstract evaluate(): void;

  /** Marks the entries that have a chance here, or could come to have one. A marginal is at most the singleton. */
  abstract reach(marks?: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer>;

  /** For each entry, the gradient that it would need to gain more of its item. Infinite where it cannot. */
  abstract prices(): Float64Array;

  /** A bidder's expected value by its formulas. */
  abstract exactValueOf(bidder: number): number;

  /** What the formulas of the bidders in this run have gained since the main run's point. */
  abstract exactGainSince(main: this): number;

  /** A gap of second order, if the range has one. Undefined where it has no prospect of being `enough`. */
  sharperGap?(enough: number): Certificate | undefined;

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
  remodel(placed: PlacedBlock, gradient: Float64Array, value: number, curvature = this.modelOf(placed).curvature) {
    const x = this.slice(this.x, placed);
    const singletons = this.layout.singletons.subarray(placed.start, placed.start + x.length);
    this.#models[placed.place] = new LocalModel({ x, gradient, value, curvature, singletons }, this.layout.lottery);
    this.isStale[placed.place] = 1;
  }

  evaluateBlock(place: number): void {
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
    this.isStale[place] = 0;
  }

  protected measureColumn(index: number): void {
    const column = this.layout.columns[index];
    this.tops[index] = topGradient(column, this.x, this.gradient);
    this.gaps[index] = columnGap(column, this.x, this.gradient, this.tops[index]);
  }

  /** Until it is sampled, a block is taken to be additive. */
  protected assumeAdditive(): void {
    for (const placed of this.layout.sampled) {
      const gradient = this.slice(this.layout.singletons, placed).map(
        (alone, at) => alone * this.decay[placed.start + at],
      );
      this.remodel(placed, gradient, 0, Curvature.UNKNOWN);
    }
  }
}
