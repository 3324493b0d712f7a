import { sum } from "#support";
import type { Auction } from "../../../core/mechanism.js";
import type { Task } from "../../../core/task.js";
import type { Sampling } from "../../../expectations/samples/sampled-block.js";
import { Ascent } from "./ascent.js";
import { NOBODY, type Point } from "./point.js";
import { type Tolerances, tolerancesFor } from "./tolerances.js";

export const FIRST_PANEL_SIZE = 64;
const BUDGET = { panelSize: 16_384, exactSteps: 20_000, sampledSteps: 300 };
/** Answers that break the model may never let the gap close. */
const BUDGET_IN_DOUBT = { panelSize: 1024, exactSteps: 300, sampledSteps: 40 };
/** Items that are worth too little to show in the total gap get this many more steps to settle. */
const GRACE_STEPS = 100;
/** A panel's gradient moves in jumps, so its gap may never close. Progress is judged over this many steps. */
const CHECKPOINT_STEPS = 8;
/** Optimising over K samples loses about this share of the welfare, over K. Smaller gains are not worth a round. */
const SAMPLING_LOSS = 0.01;
/** A panel's gradient is no function's exact gradient, and with more momentum the ascent circles in it. */
const SAMPLED_MOMENTUM = 0.8;
/** With fewer sampled blocks of equal weight than this, their errors do not average out. */
const CROWD = 40;

/** A small panel can pass by luck, so its strata must be finer than the tolerance: the more so, the smaller the crowd. */
function smallestTrustedPanel({ sampledValues, welfare }: Point, tolerance: number): number {
  const concentration = welfare > 0 ? sum(sampledValues.map((value) => (value / welfare) ** 2)) : 0;
  return Math.max(1, CROWD * concentration) / tolerance;
}

export interface RunResult {
  /** From fresh samples, where any bidder is sampled. */
  readonly gap: number;
  /** The gap that would still have been accepted. */
  readonly allowedGap: number;
  readonly panelSize: number;
  readonly steps: number;
}

/** One maximisation of F. Its tolerances and budgets never depend on the bidder that it leaves out. */
export class Run {
  readonly #auction: Auction;
  readonly #point: Point;
  readonly #tolerances: Tolerances;
  #steps = 0;

  constructor(auction: Auction, point: Point) {
    const present = point.layout.models.filter((_, bidder) => bidder !== point.absent);
    this.#auction = auction;
    this.#point = point;
    this.#tolerances = tolerancesFor(present, auction.bidders.length, auction.settings.epsilon);
  }

  /** Climbs on panels of growing size until fresh samples certify the gap. */
  *solve(firstPanelSize: number): Task<RunResult> {
    const { isSampled, enough, allowed } = this.#tolerances;
    for (let panelSize = firstPanelSize; ; panelSize *= 4) {
      yield* this.#climb({ purpose: "search", size: panelSize });
      const judged = isSampled ? this.#point.copy() : this.#point;
      if (isSampled) yield* judged.evaluate({ purpose: "check", size: panelSize });
      const { welfare } = judged;
      // A panel of K says nothing about bundles rarer than 1/K, and those can carry the whole gradient.
      const gap = Math.max(judged.gap, sum(judged.sampledValues) / panelSize);
      const isCertified = gap <= enough * welfare && panelSize >= smallestTrustedPanel(judged, allowed);
      if (!isSampled || isCertified || panelSize >= this.#budget().panelSize) {
        return { gap, allowedGap: allowed * welfare, panelSize, steps: this.#steps };
      }
    }
  }

  #budget(): typeof BUDGET {
    const { bidders, evidence } = this.#auction;
    const isInDoubt = bidders.some((_, bidder) => bidder !== this.#point.absent && evidence.isAgainst(bidder));
    return isInDoubt ? BUDGET_IN_DOUBT : BUDGET;
  }

  *#climb(sampling: Sampling): Task<void> {
    const point = this.#point;
    const { isSampled, aim } = this.#tolerances;
    const ascent = new Ascent(point, isSampled ? SAMPLED_MOMENTUM : 1);
    const lastStep = this.#budget()[isSampled ? "sampledSteps" : "exactSteps"];
    const worthwhileGain = Math.max(aim / 10, SAMPLING_LOSS / sampling.size);
    let checkpoint: Point | undefined;
    for (let step = 0, graceSteps = GRACE_STEPS; ; step++) {
      yield* point.evaluate(sampling);
      const { gap, unevenness } = ascent.survey(aim / 2);
      const { welfare } = point;
      if (point.absent === NOBODY) this.#announce(welfare, gap);

      if (gap <= aim * welfare && (isSampled || unevenness <= 10 * aim || --graceSteps < 0)) return;
      if (step === lastStep) return;
      if (isSampled && step % CHECKPOINT_STEPS === 0) {
        if (checkpoint && point.gainSince(checkpoint) < worthwhileGain * welfare) return;
        checkpoint = point.copy();
      }
      ascent.move();
      this.#steps++;
    }
  }

  #announce(welfare: number, gap: number): void {
    const { layout, p } = this.#point;
    const probabilities = (): Float64Array[] => layout.models.map((_, bidder) => layout.rowOf(bidder, p));
    this.#auction.emit({ type: "step", step: this.#steps, welfare, gap, probabilities });
  }
}
