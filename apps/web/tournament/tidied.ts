import type { Standing } from "#tournament";

/** A tie's figures below the fifth digit of the welfare are the solver's tolerance, and show as 0. */
export function tidied(standing: Standing): Standing {
  const { verdict, welfare, gain, low, high } = standing;
  const tidy = (value: number): number => (Math.abs(value) < 1e-5 * welfare ? 0 : value);
  return verdict === "ties" ? { ...standing, gain: tidy(gain), low: tidy(low), high: tidy(high) } : standing;
}
