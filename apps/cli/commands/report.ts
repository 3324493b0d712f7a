import type { Command } from "commander";
import { printable } from "#support";

export function addReportCommand(program: Command): void {
  program
    .command("report")
    .summary("write a stored auction or class as one HTML page")
    .description("Replay a stored auction and write it as one self-contained HTML page. The page reveals bids.")
    .argument("<record>", "a file written by --record")
    .option(
      "-o, --output <file>",
      "where to write the page, or the table if it ends in .csv (default: beside the record, ending in .html)",
    )
    .action(async (record: string, options: { output?: string }) => {
      const { reportRecord } = await import("../../web/report/report-record.js");
      const { path, caveat } = await reportRecord(record, options.output);
      if (caveat) console.error(caveat);
      console.log(`Wrote ${printable(path)}. It reveals bids, so share it only with those who may see them.`);
    });
}
