import { misreports } from "#bidder/strategies";
import type { GivenSettings, MechanismResult } from "#mechanism";
import { deriveSeed } from "#random";
import type { StudyScenario } from "#scenarios";
import { InputError } from "#support";
import type { Lie } from "../audit/lies.js";
import { MarketSimulator } from "../audit/market-simulator.js";
import type { ExperimentRow } from "./result.js";

/** An audit tries hundreds of lies for each bidder, which a sweep cannot afford. */
const SHADINGS = [0.5, 0.8, 0.95];

/** A lie that makes the mechanism refuse the auction gains nothing. */
function noGain(error: unknown): { gain: number } {
  if (error instanceof InputError) return { gain: 0 };
  throw error;
}

/** What the bidder who pays most in the truthful `result` gains by the best of a few shadings, or by the truth. */
export async function bestLie(
  scenario: StudyScenario,
  settings: GivenSettings,
  seed: string,
  result: MechanismResult,
): Promise<Pick<ExperimentRow, "lieFactor" | "lieGain">> {
  const simulator = new MarketSimulator(scenario, settings);
  const payments = result.bidders.map(({ expectedPayment }) => expectedPayment);
  const seat = payments.indexOf(Math.max(...payments));
  const lieOf = (factor: number): Lie => ({
    family: "scaling",
    description: `reports ${factor} × every value`,
    tell: () => misreports.scaled(simulator.valuations[seat], factor),
  });

  let best = { factor: 1, gain: 0 };
  for (const factor of SHADINGS) {
    const { gain } = await simulator.gainOver({ seed, result }, seat, lieOf(factor)).catch(noGain);
    if (gain > best.gain) best = { factor, gain };
  }
  if (best.factor === 1) return { lieFactor: 1, lieGain: 0 };
  // The best of several noisy gains is too high, so it is measured again on a seed that had no part in choosing it.
  const measuring = simulator
    .run(deriveSeed(seed, "fresh"))
    .then((run) => simulator.gainOver(run, seat, lieOf(best.factor)));
  return { lieFactor: best.factor, lieGain: (await measuring.catch(noGain)).gain };
}
