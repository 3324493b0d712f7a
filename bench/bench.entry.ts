import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, extname, join } from "node:path";
import { Command } from "commander";
import { formatScenario } from "#scenarios";
import { positiveNumber, wholeNumber } from "../apps/cli/options.js";
import {
  BEST,
  BOUNDS,
  COST,
  type Effort,
  type Figures,
  GROWTH,
  markdownColumns,
  measureAuction,
  measureBest,
  measureMarket,
  TIME,
} from "./figures.js";
import {
  bestAllocationMarkets,
  growthMarkets,
  irregularMarkets,
  limitMarkets,
  type Market,
  projectMarkets,
  sizeMarkets,
} from "./markets.js";
import { benchTournament } from "./tournament.js";

const command = new Command("npm run bench --")
  .description("Compares the auction over sockets, the same in-process, and VCG by integer programming.")
  .argument("[scenarios...]", "files to measure as well")
  .option("--no-generated", "leave out the generated markets and the tournament")
  .option("--best", "measure only submodular-vcg, beside the default and the integer program")
  .option("--limits", "measure only the largest markets")
  .option("--projects", "measure only public projects")
  .option("--repeats <n>", "runs of each auction, of which the median counts", wholeNumber(1), 3)
  .option("--program-seconds <s>", "when to stop the integer program", positiveNumber, 60)
  .parse();
const options = command.opts<
  Effort & {
    readonly generated: boolean;
    readonly best?: boolean;
    readonly limits?: boolean;
    readonly projects?: boolean;
  }
>();

type Measure<Row> = (name: string, path: string, effort: Effort, flags?: readonly string[]) => Promise<Row>;

function measureFile<Row>(
  measure: Measure<Row>,
  path: string,
  name = basename(path, extname(path)),
  flags?: readonly string[],
): Promise<Row> {
  console.error(`Measuring ${name}`);
  return measure(name, path, options, flags);
}

async function measureGenerated<Row>(measure: Measure<Row>, markets: () => Market[]): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), "candor-bench-"));
  const path = join(folder, "market.json");
  const rows: Row[] = [];
  try {
    for (const { name, scenario, flags } of options.generated ? markets() : []) {
      writeFileSync(path, formatScenario(scenario));
      rows.push(await measureFile(measure, path, name, flags));
    }
    return rows;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function compareWelfare(): Promise<void> {
  console.log(
    `## submodular-vcg\n\n${markdownColumns(BEST, await measureGenerated(measureBest, bestAllocationMarkets))}\n`,
  );
}

async function compareWithIntegerProgram(): Promise<void> {
  const given: Figures[] = [];
  for (const path of command.args) given.push(await measureFile(measureMarket, path));
  const sizes = await measureGenerated(measureMarket, sizeMarkets);
  const growth = await measureGenerated(measureMarket, growthMarkets);
  const all = [...sizes, ...growth, ...given];
  console.log(`## Time\n\n${markdownColumns(TIME, all)}\n`);
  console.log(`## Queries, peak memory and welfare\n\n${markdownColumns(COST, all)}\n`);
  if (!options.generated) return;
  console.log(`## Growth\n\n${markdownColumns(GROWTH, growth)}\n`);
  console.log(
    `## Sampled bidders\n\n${markdownColumns(BOUNDS, await measureGenerated(measureAuction, irregularMarkets))}\n`,
  );
  await compareWelfare();
  const { matches, threads, matchesPerSecond } = await benchTournament();
  console.log(`## Tournament\n\n${Math.round(matchesPerSecond)} matches a second (${matches} on ${threads} threads)`);
}

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
const only = (options.limits && limitMarkets) || (options.projects && projectMarkets);
if (only) console.log(markdownColumns(BOUNDS, await measureGenerated(measureAuction, only)));
else if (options.best) await compareWelfare();
else await compareWithIntegerProgram();
