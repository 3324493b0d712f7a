import type { Standing } from "./result.js";

export const UNDECIDED_MEANS = "Undecided means that the interval is too wide to tell; more repeats narrow it.";

export const UTILITY_IS_NO_RANK =
  "An entrant can have the highest utility and still lose to the truth: no entrant meets itself, so each faces other " +
  "rivals, and a truthful bidder in its place would have made more. The gain compares it with that bidder.";

export function shownVerdict({ verdict, undecided }: Standing): Standing["verdict"] | "undecided" {
  return undecided ? "undecided" : verdict;
}
