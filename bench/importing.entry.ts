import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { utils, write } from "@e965/xlsx";
import { Random } from "#random";
import { indices } from "#support";
import { measure } from "./measured-process.js";

const CANDOR = fileURLToPath(new URL("../../dist/candor.js", import.meta.url));
const REVIEWERS = 500;
const REPEATS = 3;

type Rows = (string | number)[][];

/** As OpenReview exports them. */
function bids(count: number): Rows {
  const random = new Random("importing", count);
  return indices(count).map((bid) => [
    `paper${Math.floor(bid / REVIEWERS)}`,
    `~Reviewer${bid % REVIEWERS}`,
    random.below(10_000) / 10_000,
  ]);
}

const WRITERS: Record<string, (rows: Rows) => string | Buffer> = {
  csv: (rows) => rows.join("\n"),
  xlsx: (rows) => write(utils.book_new(utils.aoa_to_sheet(rows), "Bids"), { type: "buffer", compression: true }),
};

/** The time and peak memory of `candor import`, as a table in Markdown. Two bids show what starting costs. */
async function benchImporting(): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), "candor-bench-"));
  const lines = ["| File | Bids | MiB of file | Seconds | Peak MiB |", "| --- | ---: | ---: | ---: | ---: |"];
  try {
    for (const [extension, written] of Object.entries(WRITERS)) {
      for (const count of [2, 20_000, 200_000]) {
        const path = join(folder, `bids.${extension}`);
        writeFileSync(path, written(bids(count)));
        const runs = [];
        for (const _ of indices(REPEATS)) runs.push(await measure([CANDOR, "import", path]));
        const { wallSeconds, peaks } = runs.sort((a, b) => a.wallSeconds - b.wallSeconds)[(REPEATS - 1) / 2];
        const figures = [
          (statSync(path).size / 2 ** 20).toFixed(1),
          wallSeconds.toFixed(2),
          peaks[0].mebibytes.toFixed(0),
        ];
        lines.push(`| ${extension} | ${count.toLocaleString("en-US")} | ${figures.join(" | ")} |`);
      }
    }
    return lines.join("\n");
  } finally {
    rmSync(folder, { recursive: true });
  }
}

console.log(await benchImporting());
