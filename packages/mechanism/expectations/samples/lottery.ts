import type { Bundle, Query } from "#bundles";
import type { Random } from "#random";
import type { MovingDraws } from "./moving-draws.js";

/** A value is measured on outcomes. A gradient is what an item adds to a bundle, and a Hessian what two add. */
export type Purpose = "value" | "gradient" | "hessian";

/**
 * How chances p become bundles. An auction draws once for each item, independently. Public projects come from k draws,
 * each of which yields project j with chance p[j].
 */
export interface Lottery {
  /** The draws in which an item can come up. */
  readonly draws: number;
  /** If not, a bundle that holds an item has had a draw less for the others, and says nothing about its marginal. */
  readonly isIndependent: boolean;
  /** The chance that the outcome holds an item. */
  winChance(p: number): number;
  /** The chance that a panel's bundle lacks it. */
  missChance(p: number): number;
  /** At least `size` bundles on which to measure this. */
  draw(purpose: Purpose, scope: Bundle, p: Float64Array, size: number, random: Random): Query;
  /** A panel's bundles that follow the chances as they leave `p`. */
  movingDraws(scope: Bundle, p: Float64Array, size: number, random: Random): MovingDraws;
}
