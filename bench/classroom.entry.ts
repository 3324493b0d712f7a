import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Command } from "commander";
import { indices } from "#support";
import { wholeNumber } from "../apps/cli/options.js";
import type { SeatView } from "../apps/web/classroom/views.js";
import { Reporter } from "../apps/web/seat/report.js";
import { linesOf, send } from "../apps/web/shared/requests.js";

const MECHANISMS = ["greedy-first-price", "wrapped-midr"];
const AUCTIONS = 6;

const command = new Command("node bench/dist/classroom.js")
  .description(
    "Times a class from its last bid until every phone has its result, its curve in outline, and its whole curve.",
  )
  .argument("[scenario]", "the market (default: the classroom's own)")
  .option("--bidders <n>", "simulated phones, which all lie", wholeNumber(1), 300)
  .option("--group-size <g>", "bidders in a group", wholeNumber(2), 5)
  .parse();
const { bidders, groupSize } = command.opts<{ bidders: number; groupSize: number }>();

/** For each auction. */
const lastBidAt: number[] = [];
const STAGES = ["result", "curve in outline", "whole curve"] as const;
/** For each auction and stage: when each phone got there. */
const arrivals = indices(AUCTIONS).map(() => STAGES.map((): number[] => []));

function stagesReached({ last }: SeatView): number {
  if (!last?.row || last.row.truthful) return 0;
  return last.curve === undefined ? 1 : last.isTracing ? 2 : 3;
}

async function phone(address: string, seat: number): Promise<void> {
  const secret = `the-secret-of-phone-${seat}`;
  await send(`${address}/api/join`, secret, "POST", { name: `phone ${seat}`, token: "" });
  const { body } = await send(`${address}/api/seat`, secret, "GET");
  if (!body) throw new Error("The feed is empty.");
  let [bids, stage] = [0, 0];
  for await (const line of linesOf(body)) {
    if (line === "") continue;
    const view: SeatView = JSON.parse(line);
    const { bidding, last } = view;
    while (last?.number === bids && stage < stagesReached(view)) arrivals[bids - 1][stage++].push(performance.now());
    if (last?.number === AUCTIONS && !last.isTracing) return;
    // Closing the next auction would cut the curves short.
    if (!bidding || bidding.number === bids || (bids > 0 && last?.isTracing)) continue;
    [bids, stage] = [bidding.number, 0];
    const values = new Reporter(bidding.valuation, bidding.offer).answers({ factor: 0.5 + (seat % 9) / 20, typed: {} });
    lastBidAt[bids - 1] = performance.now();
    await send(`${address}/api/seat`, secret, "POST", { auction: bidding.id, values });
  }
}

const folder = mkdtempSync(join(tmpdir(), "candor-bench-"));
const flags = {
  port: 0,
  seed: "bench",
  expect: bidders,
  "group-size": groupSize,
  auctions: AUCTIONS,
  record: join(folder, "class"),
};
const args = [
  createRequire(import.meta.url).resolve("#dist/candor.js"),
  "classroom",
  ...command.args,
  ...Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`),
  ...MECHANISMS.map((name) => `--mechanism=${name}`),
];
const server = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
const exited = once(server, "exit");
try {
  const address = await new Promise<string>((resolve, reject) => {
    createInterface(server.stderr).on("line", (line) => {
      const link = /http:\/\/[^/]+/.exec(line);
      if (link) resolve(link[0]);
      else if (line.startsWith("candor:")) console.error(line);
    });
    void exited.then(() => reject(new Error("The class did not open.")));
  });
  await Promise.all(indices(bidders).map((seat) => phone(address, seat)));
} finally {
  server.kill();
  await exited;
  rmSync(folder, { recursive: true });
}

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log("Seconds from the last bid until every phone has its:\n");
console.log(`| Auction | Mechanism | ${STAGES.join(" | ")} |\n| ---: | --- | ---: | ---: | ---: |`);
for (const [auction, stages] of arrivals.entries()) {
  const cells = stages.map((times) =>
    times.length < bidders ? `only ${times.length}` : ((Math.max(...times) - lastBidAt[auction]) / 1000).toFixed(2),
  );
  console.log(`| ${auction + 1} | ${MECHANISMS[auction % MECHANISMS.length]} | ${cells.join(" | ")} |`);
}
