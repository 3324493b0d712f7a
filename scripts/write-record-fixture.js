// Writes a record of the present engine to test/fixtures, with the built command. Never write a released engine's again.
import { execFileSync } from "node:child_process";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { readRecord } from "candor-auction";

const candor = (args, input) => execFileSync(process.execPath, ["dist/candor.js", ...args.split(" ")], { input });

// Too many items for one table: each formula fits one bidder, the partition splits, and the graphic one is sampled.
const market = candor("generate --bidders 4 --items 16 --kinds uniform,graphic,coverage,partition --seed fixture");
const draft = "test/fixtures/draft.candor";
for (const [suffix, rules] of [
  ["", "--epsilon 0.2"],
  ["-submodular", "--mechanism submodular-vcg"],
]) {
  rmSync(draft, { force: true });
  const result = candor(`run - --in-process ${rules} --seed fixture --record ${draft} --json`, market);
  const path = `test/fixtures/record-engine-${readRecord(draft).engine}${suffix}`;
  renameSync(draft, `${path}.candor`);
  writeFileSync(`${path}.result.json`, result);
}
