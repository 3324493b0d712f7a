import { indices } from "#support";
import {
  type Baseline,
  baselineOf,
  expectationsOf,
  type Group,
  groupsOf,
  hold,
  type Means,
  scorerOfReport,
  scorerOfTruth,
  withReport,
} from "./group.js";
import type { Lesson } from "./lesson.js";
import { SLIDER } from "./plan.js";
import { highestPerItem, scaled } from "./table.js";

/** What a seat would earn on average by reporting `percent` of its values, with the others' reports unchanged. */
export interface CurvePoint {
  readonly percent: number;
  readonly earnings: number;
  /** Over the truth, or 0 where that is within the solver's tolerance. */
  readonly gain: number;
}

/**
 * Each point is an auction, so everybody gets an outline before anybody gets the detail. `cap` is the per cent at
 * which the seat's report meets the cap. The truth comes first, since the other points are compared with it.
 */
const PASSES: readonly ((cap: number) => readonly number[])[] = [
  (cap) => [100, 0, 50, 75, 150, SLIDER.most, cap],
  () => [25, 60, 70, 80, 90, 110, 125, 175],
  (cap) => [
    ...indices(SLIDER.most / SLIDER.step).map((step) => step * SLIDER.step),
    ...[1, 2, 3].map((quarter) => SLIDER.most + (quarter * (cap - SLIDER.most)) / 4),
  ],
];
/** A mechanism of one's own may be slow. */
const OWN_PASSES = 2;
/** The curves of one auction get no longer than this, whatever the mechanism does. */
const MOST_MS = 60_000;

/** One seat's curve, as far as it has got. */
class Curve {
  readonly #points = new Map<number, CurvePoint>();
  #baseline?: Baseline;

  constructor(
    private readonly group: Group,
    private readonly seat: number,
  ) {}

  async extend(pass: (typeof PASSES)[number], cap: number): Promise<CurvePoint[]> {
    const highest = highestPerItem(this.group.bidders[this.seat].truth);
    for (const percent of highest > 0 ? pass((100 * cap) / highest) : []) {
      if (!this.#points.has(percent)) this.#points.set(percent, await this.#pointAt(percent));
    }
    return [...this.#points.values()].sort((a, b) => a.percent - b.percent);
  }

  async #pointAt(percent: number): Promise<CurvePoint> {
    const { seat } = this;
    const group = withReport(this.group, seat, scaled(this.group.bidders[seat].truth, percent));
    const draws = await hold(group);
    this.#baseline ??= baselineOf(group, seat, draws);
    // What adds nothing to a multiple of the truth adds nothing to the truth, unless the multiple is 0.
    const scorer = percent > 0 ? scorerOfTruth(group, seat) : await scorerOfReport(group, seat, draws[0]);
    const { expectedEarnings, gain } = expectationsOf(group, scorer, draws, this.#baseline);
    return { percent, earnings: expectedEarnings, gain };
  }
}

/** The positions of the people's seats in the last auction. */
function placesToTrace({ last, lastHeld, everybody }: Lesson): number[] {
  const seats = last?.seats ?? [];
  // A removal while a group was being settled has taken one of its reports away.
  const broken = seats.filter(({ robot }, place) => !robot && !lastHeld?.seats[place].report);
  return seats.flatMap(({ name, group }, place) =>
    everybody.get(name)?.kind === "person" && !broken.some((seat) => seat.group === group) ? [place] : [],
  );
}

/** Works out the curves of the last auction behind its results. They follow from it, so they are not stored. */
export class Tracer {
  /** By the seat's position in the auction, each from left to right. */
  curves = new Map<number, readonly CurvePoint[]>();
  #work?: AbortController;

  constructor(private readonly changed: () => void) {}

  get isTracing(): boolean {
    return this.#work !== undefined;
  }

  /** Leaves each curve as far as it has got. */
  stop(): void {
    this.#work?.abort();
    this.#work = undefined;
  }

  async trace(lesson: Lesson, means: Means): Promise<void> {
    this.stop();
    this.curves = new Map();
    const [auction, places] = [lesson.lastHeld, placesToTrace(lesson)];
    if (!auction || places.length === 0) return;
    const { groupSize, market } = auction;
    this.#work = new AbortController();
    const { signal } = this.#work;
    const groups = groupsOf(auction, { ...means, signal });
    const tracing = new Map(
      places.map((place) => [place, new Curve(groups[Math.floor(place / groupSize)], place % groupSize)]),
    );
    const limit = setTimeout(() => {
      if (signal.aborted) return;
      this.stop();
      this.changed();
    }, MOST_MS).unref();
    for (const pass of means.own ? PASSES.slice(0, OWN_PASSES) : PASSES) {
      for (const [place, curve] of tracing) {
        // The auction itself was held, so a mechanism that fails on another report costs only this curve.
        const points = await curve.extend(pass, market.offer.cap).catch(() => undefined);
        if (signal.aborted) return;
        if (points) this.curves.set(place, points);
        else tracing.delete(place);
      }
      this.changed();
    }
    clearTimeout(limit);
    this.#work = undefined;
    this.changed();
  }
}
