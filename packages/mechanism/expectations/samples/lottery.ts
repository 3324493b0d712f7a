import type { Bundle, Query } from "#bundles";
import type { Random } from "#random";
import type { MovingDraws } from "./moving-draws.js";

/** How an item's gradient falls as an amount `taken` of x goes to it and its substitutes. */
export interface Falloff {
  factor(place: number, taken: number): number;
  /** The mean of that factor on the way from 0 to `taken`. */
  meanFactor(place: number, taken: number, factor: number): number;
}

/** How chances p become bundles, and how an item's marginal d is read from those. */
export interface Lottery {
  /** The draws in which an item can come up. */
  readonly draws: number;
  /** Each item turns up in a panel as often as it should. Only then is a new panel less noisy than a long move. */
  readonly isBalanced: boolean;
  /** The chance that the outcome holds an item. */
  winChance(p: number): number;
  /** The chance that a panel's bundle lacks it. */
  missChance(p: number): number;
  /** At least `size` outcomes, or bundles on which to measure a gradient. */
  draw(purpose: "value" | "gradient", scope: Bundle, p: Float64Array, size: number, random: Random): Query;
  /** Bundles on which to measure what two items add, where those of a gradient will not do. */
  hessianDraws?(scope: Bundle, p: Float64Array, size: number, random: Random): Query;
  /** A panel's bundles that follow the chances as they leave `p`. */
  movingDraws(scope: Bundle, p: Float64Array, size: number, random: Random): MovingDraws;
  /** 1 if a bundle that holds an item does not count towards its d, and else 0. Then the chance that a bundle counts. */
  heldDiscount(p: number, meanCrowding: number): number;
  meanCount(p: number, discount: number): number;
  /** What an item adds to the expected value, beyond the mean value of a panel's bundles. */
  valueBeyondPanel(p: number, marginal: number): number;
  /** For a block with this gradient, of whose x the amount `taken` already goes to each item and its substitutes. */
  falloff(gradient: Float64Array, singletons: Float64Array, taken: () => Float64Array): Falloff;
}
