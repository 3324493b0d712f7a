import type { Item } from "#bundles";
import { csvOf } from "#csv";
import type { MechanismResult } from "#mechanism";
import { counted, InputError, sum } from "#support";
import { checkCsvTarget, writeOutput } from "../../web/report/output-file.js";
import { checkOutputs } from "../output/files.js";

const COLUMNS = ["item", "unit", "bidder", "outcome"] as const;
/** As many as a spreadsheet opens, beside the header. */
const MOST_ROWS = 2 ** 20 - 1;

/** A row for each unit. Its outcome is "won", the reason why it stayed unsold, or whether a project was chosen. */
function tableOf({ bidders, unsold, chosen }: MechanismResult, items: readonly Item[]): string {
  const fates = new Map(items.map(({ name }) => [name, [] as { bidder?: string; outcome: string }[]]));
  for (const item of chosen ?? []) fates.get(item)?.push({ outcome: "chosen" });
  for (const { name, bundle } of chosen ? [] : bidders) {
    for (const item of bundle) fates.get(item)?.push({ bidder: name, outcome: "won" });
  }
  for (const { item, units, reason } of unsold) {
    for (let unit = 0; unit < units; unit++) fates.get(item)?.push({ outcome: reason });
  }
  const rows = items.flatMap(({ name, supply }) =>
    Array.from({ length: supply }, (_, at) => ({
      item: name,
      unit: at + 1,
      bidder: "",
      ...(fates.get(name)?.[at] ?? { outcome: "not-chosen" }),
    })),
  );
  return csvOf(rows, COLUMNS);
}

export function checkTable(path: string, items: readonly Item[], record?: string): void {
  checkOutputs({ csv: path }, [record]);
  if (sum(items.map(({ supply }) => supply)) > MOST_ROWS) {
    throw new InputError(`--csv has a row for each unit, and takes at most ${counted(MOST_ROWS, "unit")}. Use --json.`);
  }
  checkCsvTarget(path, csvOf<Record<string, string>>([], COLUMNS), "--csv");
}

export function writeTable(path: string, result: MechanismResult, items: readonly Item[]): void {
  writeOutput(path, tableOf(result, items));
}
