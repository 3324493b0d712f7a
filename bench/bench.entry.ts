import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, extname, join } from "node:path";
import { Command } from "commander";
import { formatScenario } from "#scenarios";
import { positiveNumber, wholeNumber } from "../apps/cli/options.js";
import { COST, type Effort, type Figures, GROWTH, markdownColumns, measureMarket, TIME } from "./figures.js";
import { growthMarkets, type Market, sizeMarkets } from "./markets.js";
import { benchTournament } from "./tournament.js";

const command = new Command("npm run bench --")
  .description("Compares the auction over sockets, the same in-process, and VCG by integer programming.")
  .argument("[scenarios...]", "files to measure as well")
  .option("--no-generated", "leave out the generated markets and the tournament")
  .option("--repeats <n>", "runs of each auction, of which the median counts", wholeNumber(1), 3)
  .option("--program-seconds <s>", "when to stop the integer program", positiveNumber, 60)
  .parse();
const options = command.opts<Effort & { readonly generated: boolean }>();

function measureFile(path: string, name = basename(path, extname(path))): Promise<Figures> {
  console.error(`Measuring ${name}`);
  return measureMarket(name, path, options);
}

async function measureGenerated(markets: () => Market[]): Promise<Figures[]> {
  const folder = mkdtempSync(join(tmpdir(), "candor-bench-"));
  const path = join(folder, "market.json");
  const rows: Figures[] = [];
  try {
    for (const { name, scenario } of options.generated ? markets() : []) {
      writeFileSync(path, formatScenario(scenario));
      rows.push(await measureFile(path, name));
    }
    return rows;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const given: Figures[] = [];
for (const path of command.args) given.push(await measureFile(path));
const sizes = await measureGenerated(sizeMarkets);
const growth = await measureGenerated(growthMarkets);
const all = [...sizes, ...growth, ...given];

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log(`## Time\n\n${markdownColumns(TIME, all)}\n`);
console.log(`## Queries, peak memory and welfare\n\n${markdownColumns(COST, all)}\n`);
if (options.generated) {
  console.log(`## Growth\n\n${markdownColumns(GROWTH, growth)}\n`);
  const { matches, threads, matchesPerSecond } = await benchTournament();
  console.log(`## Tournament\n\n${Math.round(matchesPerSecond)} matches a second (${matches} on ${threads} threads)`);
}
