import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { runAuction } from "#auctioneer";
import { MECHANISM_NAMES } from "#mechanism/core/settings.js";
import { amount } from "#support";
import { tidied } from "../../apps/web/tournament/tidied.js";
import {
  downloadCsv,
  expectAccessible,
  expectToShow,
  figuresOn,
  rowsOf,
  scrollsSideways,
  useBrowser,
} from "../helpers/browser.js";
import { candor, candorJson, casePath, scratchFolder } from "../helpers/candor.js";

const visit = useBrowser();

const MARKUP = "</script><!--<img src=x>";

/** Opens a report with no network, and returns a check that it stayed in its file and met no error. */
async function openReport(path, options) {
  const url = pathToFileURL(path).href;
  const { page, errors, requests } = await visit(url, { offline: true, ...options });
  const expectSound = async () => {
    await page.locator(".chart svg, #outcome").first().waitFor();
    expect(await page.locator("img").count()).toBe(0);
    expect(await page.locator("main").textContent()).not.toMatch(/NaN|undefined|Infinity/);
    expect(await scrollsSideways(page)).toBe(false);
    expect(requests.map((request) => request.url())).toEqual([url]);
    expect(errors).toEqual([]);
  };
  return { page, expectSound };
}

async function reportOf(record, options) {
  const ended = await candor(["report", record, "-o", `${record}.html`]);
  expect(ended).toMatchObject({ status: 0, stdout: expect.stringContaining("reveals bids") });
  return openReport(`${record}.html`, options);
}

test.each(MECHANISM_NAMES)("the report of %s shows its result", async (mechanism) => {
  const folder = scratchFolder();
  const [scenario, record] = [join(folder, "scenario.json"), join(folder, "record")];
  const market = JSON.parse(readFileSync(casePath("tiny"), "utf8"));
  market.bidders = market.bidders.map(({ name }, seat) => ({
    name: `${name}${MARKUP}`,
    valuation: {
      kind: "unit-demand",
      weights: Object.fromEntries(market.items.map((item, at) => [item, 9 + seat - at])),
    },
  }));
  writeFileSync(scenario, JSON.stringify(market));
  const rules = ["--mechanism", mechanism, ...(mechanism === "public-projects" ? ["--choose", "2"] : [])];
  const result = await candorJson(["run", scenario, "--in-process", "--seed", "s", "--record", record, ...rules]);

  const { page, expectSound } = await reportOf(record);
  await expectToShow(page, result);
  expect(await page.getByText("reveals bids").count()).toBe(1);
  expect((await page.locator(".stages li").allTextContents()).includes("Draw")).toBe("rangeValue" in result);
  expect((await downloadCsv(page)).map(({ value }) => Number(value))).toEqual(result.bidders.map(({ value }) => value));
  expect(await page.locator(".heat-cells").count()).toBe(/midr|submodular/.test(mechanism) ? 1 : 0);
  expect(await page.locator("#glossary dt", { hasText: "Wrapper" }).count()).toBe(mechanism === "wrapped-midr" ? 1 : 0);
  expect(await page.locator(".chosen li").allTextContents()).toEqual(result.chosen ?? []);
  if (/wrapped|public/.test(mechanism)) await expectAccessible(page);
  await expectSound();
});

test("a report does not pass the grand bundle off as won in the lottery", async () => {
  const record = join(scratchFolder(), "record");
  // A lone bidder is always offered the grand bundle.
  await runAuction({
    items: ["a", "b"],
    bidders: [{ name: "solo", value: ({ length }) => length }],
    seed: "s",
    record,
  });
  const { page, expectSound } = await reportOf(record);
  const search = await page.locator("#search").textContent();
  expect(search).toContain("the lottery was not held");
  expect(search).not.toContain("won in the draw");
  await expectSound();
});

test("a report names the answers that broke the model", async () => {
  const record = join(scratchFolder(), "record");
  const bidders = [
    { name: "wants both", value: ({ length }) => length ** 2 },
    { name: "honest", value: ({ length }) => length },
  ];
  const result = await runAuction({ items: ["a", "b"], bidders, seed: "s", record });
  const { page, expectSound } = await reportOf(record);
  const warning = await page.getByRole("alert").textContent();
  expect(warning).toContain("not certified");
  expect(warning).toContain(`wants both: ${result.violations[0].message}`);
  await expectSound();
});

test("a large auction fits a dark phone, and any bidder can be found", async () => {
  const record = join(scratchFolder(), "record");
  const result = await candorJson(["run", casePath("large"), "--in-process", "--seed", "s", "--record", record]);
  const { page, expectSound } = await reportOf(record, { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
  await page.getByRole("button", { name: "Show every name" }).click();
  const { name } = result.bidders.at(-1);
  await page.locator(".heat-frame").getByText(name, { exact: true }).waitFor();
  await page.getByRole("searchbox").fill(name);
  await expectToShow(page, result, result.bidders.slice(-1));
  expect(await page.locator("html").getAttribute("data-theme")).toBe("dark");
  await expectSound();
});

test("long names that begin alike differ on the heat map, which can show them whole", async () => {
  const record = join(scratchFolder(), "record");
  const items = ["Science I", "Science II", "Graphics", "Vision"].map((end) => `Introduction to Computer ${end}`);
  const names = ["Mathematics and Statistics", "Mathematics Education", "Materials"].map(
    (end) => `Department of ${end}`,
  );
  await runAuction({
    items,
    bidders: names.map((name) => ({ name, value: ({ length }) => length })),
    seed: "s",
    record,
  });
  const { page, expectSound } = await reportOf(record);
  const labels = page.locator(".heat-frame [aria-label$='tick label'] text");
  await labels.first().waitFor();
  expect(new Set(await labels.allTextContents()).size).toBe(items.length + names.length);
  await page.getByRole("button", { name: "Show every name" }).click();
  await page.locator(".heat-frame").getByText(items[0], { exact: true }).waitFor();
  expect((await labels.allTextContents()).sort()).toEqual([...items, ...names].sort());
  await expectSound();
});

test("a report names the projects that have no chance", async () => {
  const folder = scratchFolder();
  const [csv, record] = [join(folder, "bids.csv"), join(folder, "record")];
  writeFileSync(csv, "bidder,pool,statue,clinic\nada,5,0,1\nben,1,0,5\n");
  const rules = ["--mechanism", "public-projects", "--choose", "2"];
  await candorJson(["run", csv, "--in-process", "--seed", "s", "--record", record, ...rules]);
  const { page } = await reportOf(record);
  expect(await page.locator("#projects").textContent()).toContain("no chance to 1 of the 3 projects");
  expect(await page.locator("#projects .chips li").allTextContents()).toEqual(["statue"]);
});

test("a tournament refuses, before its matches, to put its report over a file that is no web page", async () => {
  const csv = join(scratchFolder(), "other.csv");
  writeFileSync(csv, "bidder,north\n");
  const { status, stderr } = await candor(["tournament", casePath("tiny"), "--strategy", "shading", "--report", csv]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/other\.csv exists and is no web page.*--report/);
  expect(stderr).not.toContain("Playing");
  expect(readFileSync(csv, "utf8")).toBe("bidder,north\n");
});

test("a tournament's report says which mechanism makes no promise for its market", async () => {
  const folder = scratchFolder();
  const [scenario, report] = [join(folder, "scenario.json"), join(folder, "report.html")];
  // Coverage that is no gross substitutes.
  const elements = [["a", "b"], ["a", "c"], ["b"], ["c"]].map((items) => ({ weight: items.length ** 2, items }));
  const bidders = [
    { name: "x", valuation: { kind: "coverage", elements } },
    { name: "y", valuation: { kind: "additive", weights: { a: 3, b: 3, c: 3 } } },
  ];
  writeFileSync(scenario, JSON.stringify({ items: ["a", "b", "c"], bidders }));
  await candorJson([
    ...["tournament", scenario, "--mechanism", "substitutes-vcg", "--mechanism", "exact-vcg"],
    ...["--strategy", "shading", "--seed", "s", "--report", report],
  ]);
  const { page, expectSound } = await openReport(report);
  expect(await page.locator("#substitutes-vcg [role=alert]").textContent()).toContain("Not certified");
  expect(await page.locator("#exact-vcg [role=alert]").count()).toBe(0);
  await expectSound();
});

test("a tournament's report shows each gain with its interval, and welfare and revenue", async () => {
  const folder = scratchFolder();
  const [entrant, report] = [join(folder, "entrant.mjs"), join(folder, "report.html")];
  const markup = JSON.stringify(MARKUP);
  writeFileSync(
    entrant,
    `export default { name: ${markup}, description: ${markup}, bid() { throw new Error(${markup}); } };`,
  );
  const result = await candorJson([
    ...["tournament", casePath("tiny"), "--mechanism", "wrapped-midr", "--mechanism", "greedy-first-price"],
    ...["--strategy", "shading", "--strategy", "noisy", "--entrant", entrant, "--seed", "s", "--report", report],
  ]);

  const { page, expectSound } = await openReport(report);
  await page.locator("#market svg").first().waitFor();
  const plain = (text) => text.replaceAll("+", "").replaceAll("−", "-").trim();
  for (const { mechanism, welfare, revenue } of result.mechanisms) {
    const standings = result.standings.filter((standing) => standing.mechanism === mechanism);
    const rows = await rowsOf(page, `#${mechanism} tbody tr`);
    expect(rows.map((cells) => cells.slice(0, 3).map(plain))).toEqual(
      standings
        .map(tidied)
        .map(({ strategy, gain, low, high, verdict }) => [
          strategy,
          amount(gain),
          verdict === "baseline" ? "" : [...new Set([low, high])].map(amount).join(" to "),
        ]),
    );
    expect(await page.locator(`#${mechanism} [aria-label=dot] path`).count()).toBe(standings.length);
    expect(await page.locator(`#${mechanism} [role=alert]`).textContent()).toContain(`${MARKUP} forfeited`);
    expect(await page.locator("#market svg text").allTextContents()).toEqual(
      expect.arrayContaining([amount(welfare), amount(revenue)]),
    );
  }
  await expectAccessible(page);
  await expectSound();
});

test("a tie shows as 0, and not as its rounding", async () => {
  const [scenario, report] = ["alone.json", "report.html"].map((name) => join(scratchFolder(), name));
  const bidders = ["a", "b"].map((name) => ({ name, valuation: { kind: "additive", weights: { [name]: 290 } } }));
  writeFileSync(scenario, JSON.stringify({ version: 1, items: ["a", "b"], bidders }));
  const flags = ["--mechanism", "exact-vcg", "--strategy", "shading", "--repeats", "2", "--report", report];
  const { standings } = await candorJson(["tournament", scenario, ...flags]);
  expect(standings.find(({ strategy }) => strategy === "shading").high).toBeGreaterThan(0);
  const { page } = await openReport(report);
  await page.locator(".standings svg").waitFor();
  expect(await rowsOf(page, ".standings tbody tr")).toContainEqual(["shading ", "0", "0", "ties"]);
  expect(await page.locator("main").textContent()).not.toMatch(/\de-\d/);
});

test("an experiment's report charts each mechanism on each market that it took, on a phone too", async () => {
  const report = join(scratchFolder(), "sweep.html");
  const mechanisms = ["--mechanism", "exact-vcg", "--mechanism", "greedy-first-price"];
  await candorJson([
    "experiment",
    "--bidders",
    "2",
    "--items",
    "3,20",
    "--repeats",
    "2",
    ...mechanisms,
    "--report",
    report,
  ]);
  const { page, expectSound } = await openReport(report, { viewport: { width: 390, height: 800 } });
  await expectSound();
  await expectAccessible(page);
  expect(await page.locator(".chart").first().locator("circle").count()).toBe(3);
  expect(await page.getByRole("alert").textContent()).toContain("exact-vcg gave no outcome on 2 of 4 markets");
});

test("a report of submodular-vcg shows the welfare and its bound, and says what a small budget cost", async () => {
  const open = async (...flags) => {
    const record = join(scratchFolder(), "auction.candor");
    const rules = ["--mechanism", "submodular-vcg", "--in-process", "--record", record, ...flags];
    await candorJson(["run", casePath("coverage"), ...rules]);
    await candor(["report", record]);
    return openReport(record.replace(".candor", ".html"));
  };
  const whole = await open();
  await whole.page.getByLabel("The welfare and its upper bound at each step").first().waitFor();
  expect(await figuresOn(whole.page)).toMatchObject({ Welfare: "2,040", Gap: "0%" });
  await whole.expectSound();
  const cutShort = await open("--query-budget", "200");
  expect(await cutShort.page.locator("[role=alert]").textContent()).toContain("Try --query-budget 800");
  await cutShort.expectSound();
});
