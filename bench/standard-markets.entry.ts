import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatScenario, generateScenario } from "#scenarios";
import { MODELS } from "#scenarios/option-choices.js";
import { runAuction } from "./contenders.js";

const SEEDS = process.argv.length > 2 ? process.argv.slice(2) : ["1", "101", "102"];

/** The whole of `candor run --mechanism exact-vcg`, with its processes and all prices, as a table in Markdown. */
async function benchStandardMarkets(): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), "candor-bench-"));
  const path = join(folder, "market.json");
  const lines = [
    "| Model | Seed | Best welfare | Revenue | Values asked | Seconds |",
    "| --- | ---: | ---: | ---: | ---: | ---: |",
  ];
  try {
    for (const model of MODELS) {
      for (const seed of SEEDS) {
        writeFileSync(path, formatScenario(generateScenario({ model, seed })));
        const { output, wallSeconds } = await runAuction(path, "--mechanism", "exact-vcg");
        const { welfare, revenue, cost } = output;
        const figures = [
          welfare.toFixed(6),
          revenue.toFixed(2),
          cost.queries.toLocaleString("en-US"),
          wallSeconds.toFixed(1),
        ];
        lines.push(`| ${model} | ${seed} | ${figures.join(" | ")} |`);
      }
    }
    return lines.join("\n");
  } finally {
    rmSync(folder, { recursive: true });
  }
}

console.log(await benchStandardMarkets());
