import { sum } from "#support";
import type { Task } from "../../../core/task.js";
import type { Sample } from "../../../expectations/samples/sample.js";
import type { Sampling } from "../../../expectations/samples/sampled-block.js";
import { columnGap, probabilityOf } from "../../1-range/range.js";
import type { Layout } from "./layout.js";

export const NOBODY = -1;

/** A point x of the range, with the welfare F and its gradient there, as one set of panels sees them. */
export class Point {
  readonly layout: Layout;
  /** The bidder that this run leaves out, or `NOBODY`. */
  readonly absent: number;
  readonly x: Float64Array;
  readonly p: Float64Array;
  /** d. */
  readonly marginals: Float64Array;
  /** g = e^(−x)·d. */
  readonly gradient: Float64Array;
  /** Each block's expected value. */
  readonly values: Float64Array;
  /** The point that this run set out from. Samples are moved from there, which is cheaper than drawing them anew. */
  readonly #origin: Point | undefined;
  readonly #isStale: Uint8Array;
  readonly #decay: Float64Array;
  #samples: (Sample | undefined)[] = [];
  #sampling: Sampling | undefined;

  private constructor(layout: Layout, absent: number, source?: Point, origin?: Point) {
    const size = layout.blockOf.length;
    this.layout = layout;
    this.absent = absent;
    this.x = source?.x.slice() ?? new Float64Array(size);
    this.p = source?.p.slice() ?? new Float64Array(size);
    this.marginals = source?.marginals.slice() ?? new Float64Array(size);
    this.gradient = source?.gradient.slice() ?? new Float64Array(size);
    this.values = source?.values.slice() ?? new Float64Array(layout.blocks.length);
    this.#decay = source ? source.#decay.slice() : new Float64Array(size).fill(1);
    this.#isStale = new Uint8Array(layout.blocks.length).fill(source ? 0 : 1);
    this.#origin = origin;
  }

  /** Nothing is sold but the uncontested items. */
  static start(layout: Layout): Point {
    const point = new Point(layout, NOBODY);
    for (const entry of layout.certain) point.set(entry, Number.POSITIVE_INFINITY);
    return point;
  }

  /** This point with a bidder's share taken off the market. */
  without(bidder: number): Point {
    const { firstEntry, blockOf } = this.layout;
    const point = new Point(this.layout, bidder, this, this);
    for (let entry = firstEntry[bidder]; entry < firstEntry[bidder + 1]; entry++) {
      point.x[entry] = point.p[entry] = point.gradient[entry] = point.values[blockOf[entry]] = 0;
    }
    return point;
  }

  copy(): Point {
    return new Point(this.layout, this.absent, this, this.#origin);
  }

  get welfare(): number {
    return sum(this.values);
  }

  /** The values of the blocks that are sampled. */
  get sampledValues(): Float64Array {
    return this.values.filter((_, place) => this.layout.blocks[place].block.kind === "sampled");
  }

  get gap(): number {
    return sum(this.layout.columns.map((column) => columnGap(column, this.x, this.gradient)));
  }

  /** The welfare gained since an earlier copy, by the trapezoid rule. Unlike a panel's mean value, it does not jump. */
  gainSince(earlier: Point): number {
    let gain = 0;
    for (const { entries } of this.layout.columns) {
      for (const at of entries) gain += (this.x[at] - earlier.x[at]) * (this.gradient[at] + earlier.gradient[at]);
    }
    return gain / 2;
  }

  set(entry: number, intensity: number): void {
    this.x[entry] = intensity;
    this.p[entry] = probabilityOf(intensity);
    this.#decay[entry] = intensity < 1 ? 1 - this.p[entry] : Math.exp(-intensity);
    this.#isStale[this.layout.blockOf[entry]] = 1;
  }

  /** Brings the values and the gradient up to date, touching only the blocks that have changed. Takes one round. */
  *evaluate(sampling: Sampling): Task<void> {
    this.#moveSamples(sampling);
    yield;
    const { blocks } = this.layout;
    for (let place = 0; place < blocks.length; place++) if (this.#isStale[place]) this.#evaluateBlock(place);
  }

  #moveSamples(sampling: Sampling): void {
    if (this.layout.sampled.length === 0) return;
    if (sampling !== this.#sampling) [this.#sampling, this.#samples] = [sampling, []];
    for (const [place, { block, bidder, start }] of this.layout.blocks.entries()) {
      if (block.kind !== "sampled" || bidder === this.absent) continue;
      if (this.#samples[place] && !this.#isStale[place]) continue;
      const panel = block.panel(sampling);
      const before = this.#samples[place] ?? panel.anchorAt((this.#origin ?? this).p, start);
      this.#samples[place] = panel.move(before, this.p, start);
      this.#isStale[place] = 1;
    }
  }

  #evaluateBlock(place: number): void {
    const { block, start } = this.layout.blocks[place];
    const { marginals, gradient } = this;
    const sample = this.#samples[place];
    sample?.writeMarginals(marginals, start);
    this.values[place] = block.kind === "formula" ? block.expect(this.p, marginals, start) : (sample?.value ?? 0);
    const decay = this.#decay;
    for (let entry = start, end = start + block.items.length; entry < end; entry++) {
      gradient[entry] = marginals[entry] > 0 ? decay[entry] * marginals[entry] : 0;
    }
    this.#isStale[place] = 0;
  }
}
