// mlca at its default budget on the standard markets. Arguments: the first and the last seed, and one model alone.
import { localOracle } from "#bundles";
import { runMechanism } from "#mechanism";
import { generateScenario, valuationsOf } from "#scenarios";
import { MODELS, type Model } from "#scenarios/option-choices.js";
import { bestWelfare } from "#studies/compare/best-allocation.js";
import { intervalOf, mean } from "#studies/statistics/interval.js";
import { indices } from "#support";

const [FIRST = 101, LAST = FIRST + 49] = process.argv.slice(2, 4).map(Number);
const ONLY = process.argv.at(4);
/** The highest mean loss, as a share of the best welfare, and the most seconds of one core for an instance. */
const TARGETS: Record<Model, number> = { gsvm: 0.0005, lsvm: 0.007 };
const MOST_SECONDS = 10;

async function measure(model: Model, seed: string): Promise<{ loss: number; seconds: number }> {
  const scenario = generateScenario({ model, seed });
  const { items, bidders } = scenario;
  const oracles = valuationsOf(scenario).map((valuation, seat) => localOracle(bidders[seat].name, valuation));
  const started = process.cpuUsage();
  const { welfare } = await runMechanism({ items, oracles, seed, settings: { mechanism: "mlca" } });
  const { user, system } = process.cpuUsage(started);
  const loss = Math.max(0, 1 - welfare / (await bestWelfare(scenario)).welfare);
  const seconds = (user + system) / 1e6;
  console.error(`${model} ${seed}: ${inPoints(loss)} lost, ${seconds.toFixed(1)} s`);
  return { loss, seconds };
}

const inPoints = (share: number): string => `${(100 * share).toFixed(2)}%`;

console.log("| Model | Mean loss | 95% interval | Worst | No loss on | CPU seconds, mean | Most | Targets |");
console.log("| --- | ---: | ---: | ---: | ---: | ---: | ---: | --- |");
for (const model of MODELS.filter((name) => ONLY === undefined || name === ONLY)) {
  const runs = [];
  for (const step of indices(LAST - FIRST + 1)) runs.push(await measure(model, String(FIRST + step)));
  const [losses, seconds] = [runs.map(({ loss }) => loss), runs.map((run) => run.seconds)];
  const isMet = mean(losses) <= TARGETS[model] && Math.max(...seconds) <= MOST_SECONDS;
  const cells = [
    model,
    inPoints(mean(losses)),
    losses.length > 1 ? `± ${inPoints(intervalOf(losses, 1).high - mean(losses))}` : "",
    inPoints(Math.max(...losses)),
    `${losses.filter((loss) => loss < 1e-12).length} of ${losses.length}`,
    mean(seconds).toFixed(1),
    Math.max(...seconds).toFixed(1),
    isMet ? "met" : "missed",
  ];
  console.log(`| ${cells.join(" | ")} |`);
  if (!isMet) process.exitCode = 1;
}
