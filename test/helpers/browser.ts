import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { parse } from "csv-parse/sync";
import { type Browser, chromium } from "playwright-core";
import { beforeAll, expect, onTestFinished } from "vitest";
import { explainPayment } from "#mechanism/explain.js";
import { amount } from "#support";

/** It leads to loopback, but a browser does not know that, and so treats its pages as those of a local network. */
export const INSECURE_HOST = "auction.test";

function chromiumPath() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const path = process.env.CHROMIUM ?? onPath.find((candidate) => existsSync(candidate));
  if (path) return path;
  throw new Error("These tests need chromium on the PATH, or its path in CHROMIUM.");
}

/** One browser for all the tests of a file. */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
    return () => browser.close();
  });
  return (url, options) => visit(browser, url, options);
}

function launchBrowser() {
  const args = [
    `--host-resolver-rules=MAP ${INSECURE_HOST} 127.0.0.1`,
    "--no-proxy-server",
    "--disable-gpu",
    "--disable-quic",
  ];
  return chromium.launch({ executablePath: chromiumPath(), args });
}

/** A page with storage of its own, and a log of what it did. It is closed when the test ends. */
async function visit(browser, url, options = {}) {
  const context = await browser.newContext(options);
  onTestFinished(() => context.close());
  context.setDefaultTimeout(120_000);
  const page = await context.newPage();
  const log = { errors: [], requests: [], frames: [] };
  page.on("pageerror", (error) => log.errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && log.errors.push(message.text()));
  page.on("request", (request) => log.requests.push(request));
  page.on("websocket", (socket) => socket.on("framesent", ({ payload }) => log.frames.push(payload)));
  await page.goto(url);
  return { page, ...log };
}

/** A page's headline figures, by their labels. */
export async function figuresOn(page) {
  const read = (tiles) => tiles.map((tile) => [tile.children[0].textContent, tile.children[1].textContent]);
  return Object.fromEntries(await page.locator(".figures > div").evaluateAll(read));
}

/** The text of each cell of each row. */
export function rowsOf(page, selector) {
  return page
    .locator(selector)
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
}

export function scrollsSideways(page) {
  return page.evaluate(() => document.documentElement.scrollWidth > document.documentElement.clientWidth);
}

export const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

export const press = (page, name) => page.getByRole("button", { name }).click();
export const waitFor = (page, text) => page.getByText(text).first().waitFor();

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** Checks that axe finds nothing serious on the page as it stands, in either theme. */
export async function expectAccessible(page) {
  await page.evaluate(AXE);
  const findings = await page.evaluate(async () => {
    const { dataset } = document.documentElement;
    const [own, found] = [dataset.theme, []];
    for (const theme of ["light", "dark"]) {
      dataset.theme = theme;
      const only = theme === "dark" && { runOnly: ["color-contrast"] };
      const { violations } = await window.axe.run({ resultTypes: ["violations"], ...only });
      for (const { id, impact, nodes } of violations) {
        if (impact === "serious" || impact === "critical") found.push(`${theme}: ${id} at ${nodes[0].target}`);
      }
    }
    dataset.theme = own;
    return found;
  });
  expect(findings).toEqual([]);
}

export async function downloadCsv(page, button = "Download CSV") {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return parse(readFileSync(await download.path()), { bom: true, columns: true });
}

/** Checks a finished auction's page, live or reported, against its result. */
export async function expectToShow(page, result, shown = result.bidders) {
  await page.locator("#outcome").waitFor();
  expect(await figuresOn(page)).toMatchObject({
    Welfare: amount(result.welfare),
    ...("rangeValue" in result && { "Expected welfare": amount(result.expectedWelfare) }),
    Revenue: amount(result.revenue),
    "Values asked": amount(result.cost.queries),
  });
  const showAll = page.getByRole("button", { name: "Show all" });
  if (shown === result.bidders && (await showAll.isVisible())) await showAll.click();
  await expect.poll(() => page.locator(".awards tbody tr").count()).toBe(shown.length);
  const hasNoStake = ({ bundle, value, payment }) => Number(bundle.length + value + payment === 0);
  expect(await rowsOf(page, ".awards tbody tr")).toEqual(
    shown
      .toSorted((a, b) => hasNoStake(a) - hasNoStake(b) || b.value - a.value)
      .map((bidder) => [
        bidder.name,
        ...(result.chosen ? [] : [bidder.bundle.join("") || "nothing"]),
        amount(bidder.value),
        amount(bidder.payment),
        `Why${explainPayment(result, bidder)}`,
      ]),
  );
}
