import type { Command } from "commander";
import { printable } from "#support";

export function addReportCommand(program: Command): void {
  program
    .command("report")
    .summary("write a stored auction, class, tournament or experiment as one HTML page")
    .description(
      "Write a stored auction, class, tournament or experiment as one self-contained HTML page. " +
        "That of an auction or a class reveals bids.",
    )
    .argument("<record>", "a file written by --record")
    .option(
      "-o, --output <file>",
      "where to write the page, or the table if it ends in .csv (default: beside the record, ending in .html)",
    )
    .action(async (record: string, options: { output?: string }) => {
      const { reportRecord } = await import("../../web/report/report-record.js");
      const { path, revealsBids, caveat } = await reportRecord(record, options.output);
      if (caveat) console.error(caveat);
      const warning = revealsBids ? " It reveals bids, so share it only with those who may see them." : "";
      console.log(`Wrote ${printable(path)}.${warning}`);
    });
}
