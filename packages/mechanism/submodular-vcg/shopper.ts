import type { Bundle } from "#bundles";
import { NOTHING, ROUND_OFF, utilityOf } from "../branch-and-price/market.js";
import type { Answer } from "../core/evidence.js";
import { type AnswerBook, isAnswered } from "./answer-book.js";
import type { Entry } from "./bundle-index.js";
import { TUNING } from "./tuning.js";

/** What the two searches for one demand share: the best bundle so far, and what this round may still spend. */
export class Shopper {
  readonly book: AnswerBook;
  readonly prices: Float64Array;
  best: Answer;
  utility: number;
  effort = 0;
  isWaiting = false;
  asksLeft = 0;
  stepsLeft = 0;
  #finds: { readonly answer: Answer; readonly utility: number }[] = [];
  #toBeat = 0;
  #granted = 0;

  constructor(book: AnswerBook, prices: Float64Array, known: Answer) {
    this.book = book;
    this.prices = prices;
    this.best = utilityOf(known, prices) > 0 ? known : NOTHING;
    this.utility = utilityOf(this.best, prices);
  }

  /** Whether this utility is higher than the best, beyond rounding. */
  isBeatenBy(utility: number): boolean {
    return utility > this.utility + ROUND_OFF * this.best.value;
  }

  /** Each round may spend half as much as all before it, so that a long search takes few. */
  beginRound(mayAsk: boolean): void {
    const width = Math.max(TUNING.leastAsks, Math.floor(this.effort / 2));
    this.asksLeft = mayAsk ? width : 0;
    this.#granted = Math.max(
      TUNING.stepsPerAsk * TUNING.leastAsks,
      Math.min(TUNING.stepsPerAsk * width, this.book.stepsLeft),
    );
    this.stepsLeft = this.#granted;
    this.isWaiting = false;
    this.#finds = [];
    this.#toBeat = this.utility + ROUND_OFF * this.best.value;
  }

  /** Returns the best few bundles that beat the round's first. */
  endRound(): Answer[] {
    const steps = this.#granted - this.stepsLeft;
    this.book.stepsLeft -= steps;
    this.effort += steps / TUNING.stepsPerAsk;
    return this.#finds.map(({ answer }) => answer);
  }

  want(bundle: Bundle): void {
    const entry = this.book.want(bundle);
    if (!entry || isAnswered(entry)) return;
    this.isWaiting = true;
    this.asksLeft--;
    this.effort++;
  }

  consider(answer: Entry, utility: number): void {
    if (utility > this.#toBeat && !this.#finds.some((find) => find.answer === answer)) this.#keep(answer);
  }

  #keep(answer: Entry): void {
    const utility = utilityOf(answer, this.prices);
    if (utility <= this.#toBeat) return;
    if (utility > this.utility) [this.best, this.utility] = [answer, utility];
    this.#finds.push({ answer, utility });
    this.#finds.sort((a, b) => b.utility - a.utility);
    if (this.#finds.length > TUNING.mostFinds) this.#finds.pop();
  }
}
