import { secretSeed } from "#random";
import { formatScenario, type GeneratorOptions, generateScenario, parseKindList, type Scenario } from "#scenarios";
import type { Model } from "#scenarios/option-choices.js";
import { InputError, LIMITS } from "#support";

export type GenerateFlags = Omit<GeneratorOptions, "seed" | "kinds"> & { seed?: string; kinds?: string; model?: Model };

const SAMPLE_BIDDERS = 33;

function checkSize(bytes: number, remedy: string): void {
  if (bytes <= LIMITS.fileBytes) return;
  throw new InputError(`this scenario would pass the limit of ${LIMITS.fileBytes / 2 ** 20} MiB on a file. ${remedy}`);
}

export function printScenario(scenario: Scenario, remedy = "Other commands can read its source directly."): void {
  const text = formatScenario(scenario);
  checkSize(Buffer.byteLength(text), remedy);
  process.stdout.write(text);
}

export function printRandomScenario({ seed, kinds, model, ...sizes }: GenerateFlags): void {
  const options = {
    ...sizes,
    seed: seed ?? secretSeed().slice(0, 8),
    kinds: kinds === undefined ? undefined : parseKindList(kinds),
  };
  const remedy = "Lower --interest or --bidders.";
  if (options.bidders > 2 * SAMPLE_BIDDERS) {
    // A sample spares the minutes that it would take to make far too much.
    const sample = formatScenario({ ...generateScenario({ ...options, bidders: SAMPLE_BIDDERS }), items: [] });
    checkSize((0.8 * sample.length * options.bidders) / SAMPLE_BIDDERS, remedy);
  }
  printScenario(generateScenario(model ? { model, seed: options.seed } : options), remedy);
  if (seed === undefined) console.error(`candor: for the same scenario again, pass --seed ${options.seed}`);
}
