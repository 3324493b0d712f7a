import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectAccessible, rowsOf, useBrowser } from "../helpers/browser.js";
import { casePath, startCandor } from "../helpers/candor.js";
import { folderWith } from "../helpers/strategies.js";

const visit = useBrowser();
const LINK = /http:\/\/\S+#leaderboard=\S+/;
const FLAGS = "--strategy shading --rounds 1 --seed unguessable --timeout 600 --dashboard --json".split(" ");

test("the leaderboard follows a tournament from its lobby to its end, and keeps the seed until then", async () => {
  const cwd = folderWith({
    // It holds its first match of the third repeat until the file "go" exists.
    "gate.mjs": `import { appendFileSync, existsSync, statSync } from "node:fs";
      export default { bid({ value }) {
        appendFileSync("matches", ".");
        while (statSync("matches").size > 4 && !existsSync("go")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
        return value;
      } };`,
  });
  const tournament = startCandor(["tournament", casePath("tiny"), ...FLAGS, "--repeats", "3", "--expect", "1"], {
    cwd,
  });
  const [link] = await tournament.printed(LINK);
  const { page, errors } = await visit(link, { viewport: { width: 1280, height: 720 } });
  await page.getByText("0 of 1 agents have joined").waitFor();
  expect((await fetch(new URL("api/standings", link))).status).toBe(401);

  const ada = startCandor(["bidder", link, "--strategy", "gate.mjs"], { cwd });
  await page.getByText("2 of 3 repeats").waitFor();
  expect(await page.content()).not.toContain("unguessable");
  const { y, height } = await page.locator(".standings table").first().boundingBox();
  expect(y + height).toBeLessThan(720);
  await expectAccessible(page);
  writeFileSync(join(cwd, "go"), "");
  await page.getByText("Final standings").waitFor();
  expect((await ada.ended).status).toBe(0);

  await tournament.printed(/Press Ctrl-C/);
  tournament.child.kill("SIGINT");
  const { status, stdout } = await tournament.ended;
  expect({ status, errors }).toEqual({ status: 0, errors: [] });
  const rows = await rowsOf(page, ".standings tbody tr");
  expect(rows.map(([name]) => name.trim())).toEqual(JSON.parse(stdout).standings.map(({ strategy }) => strategy));
});

test("an entrant that forfeits does not flatten the chart", async () => {
  const cwd = folderWith({ "fails.mjs": "export default { bid() { throw 1; } };" });
  const tournament = startCandor(
    ["tournament", casePath("small"), ...FLAGS, "--repeats", "2", "--entrant", "fails.mjs"],
    { cwd },
  );
  const { page } = await visit((await tournament.printed(LINK))[0]);
  await page.getByText("off the chart").waitFor();
  const marks = page.locator(".standings [aria-label=dot] path");
  const [truthful, shading] = await marks.evaluateAll((all) => all.map((mark) => mark.getBoundingClientRect().x));
  expect(truthful - shading).toBeGreaterThan(100);
});
