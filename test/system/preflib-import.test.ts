import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseScenario, readScenario } from "#scenarios";
import { candor, root } from "../helpers/candor.js";

const shared = join(root, "../shared");

async function imported(file, flags) {
  const { stdout, stderr } = await candor(["import", join(shared, "data", file), ...flags.split(" ")]);
  expect(stderr).not.toContain("note:");
  return parseScenario(JSON.parse(stdout));
}

// PrefLib's files are under a licence of their own, so they lie beside the project and not in it.
describe.skipIf(!existsSync(shared))("published PrefLib files", () => {
  test.each([
    ["00039-00000001.cat", "--weights 3,1 --capacity 6 --supply 3", "reviewers"],
    ["00039-00000003.cat", "--weights 3,1 --capacity 4 --supply 3", "reviewers-large"],
    ["00026-00000001.cat", "--weights 1 --capacity 1", "approval"],
  ])("%s with %s gives the market of %s", async (file, flags, market) => {
    expect(await imported(file, flags)).toEqual(readScenario(join(shared, "cases", `${market}.json`)));
  });

  test("a file of rankings gives each student five projects", async () => {
    const { items, bidders } = await imported("00038-00000001.soi", "--weights 5,4,3,2,1 --capacity 1");
    expect([items.length, bidders.length]).toEqual([61, 35]);
    for (const { valuation } of bidders) expect(Object.values(valuation.weights)).toEqual([5, 4, 3, 2, 1]);
  });
});
