import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { bidFromNode } from "#bidder";
import { indices, sum } from "#support";
import { compileValuation } from "#valuations";
import { money } from "../../apps/web/classroom/wording.js";
import {
  downloadCsv,
  expectAccessible,
  INSECURE_HOST,
  PHONE,
  press,
  scrollsSideways,
  useBrowser,
  waitFor,
} from "../helpers/browser.js";
import { candor, scratchFolder } from "../helpers/candor.js";
import { readCsv, startClass } from "../helpers/classroom.js";

const visit = useBrowser();

const PROJECTOR = { viewport: { width: 1280, height: 720 } };
const TOKEN = "a-code-for-the-room";
const ITEMS = ["Gate", "Stage", "Campsite", "Lake"];
const MARKUP = "<img src=x>";

/** What it was dealt and told in each auction, by its own notes. */
function startProgram(url, name) {
  const [dealt, told] = [new Map(), new Map()];
  const leaving = new AbortController();
  onTestFinished(() => leaving.abort());
  const valuation = ({ auction, valuation: text }) => {
    dealt.set(auction, JSON.parse(text).weights);
    const truth = compileValuation(JSON.parse(text), ITEMS);
    return { value: (bundle) => 0.8 * truth.value(bundle) };
  };
  const onOutcome = (outcome) => told.set(outcome.auction, outcome);
  const ended = bidFromNode({ url, name, token: TOKEN, signal: leaving.signal, valuation, onOutcome });
  ended.catch(() => {});
  return { name, ended, notes: () => [...dealt].map(([auction, values]) => ({ values, ...told.get(auction) })) };
}

/** Keeps every byte that the page's requests bring in. */
function tapFetch() {
  const original = fetch;
  window.fetch = async (...args) => {
    const response = await original(...args);
    const keep = new WritableStream({ write: (text) => window.heard(text) });
    response
      .clone()
      .body?.pipeThrough(new TextDecoderStream())
      .pipeTo(keep)
      .catch(() => {});
    return response;
  };
}

async function joinByPhone(link, name) {
  const { page, frames } = await visit("about:blank", PHONE);
  const phone = { name, page, frames, heard: "", seen: [], notes: () => phone.seen };
  await page.exposeFunction("heard", (text) => {
    phone.heard += text;
  });
  await page.addInitScript(tapFetch);
  await page.goto(link);
  await page.getByLabel("Your name").fill(name);
  await press(page, "Join");
  await waitFor(page, "Bidding as");
  return phone;
}

async function readValues(phone, auction) {
  await phone.page.locator("#bidding").getByText(`Auction ${auction}`).waitFor();
  const shown = await phone.page.locator(".report label strong").allTextContents();
  phone.seen.push({ auction, values: Object.fromEntries(ITEMS.map((item, at) => [item, Number(shown[at])])) });
}

async function sendReport({ page }) {
  await press(page, /^Send/);
  await page.locator("#bidding").waitFor({ state: "detached" });
}

async function readResult({ page, seen }, auction) {
  await page.locator("#result").getByText(`Auction ${auction}`).waitFor();
  await page.locator(".curve polyline").waitFor();
  const lines = (all) => all.map(({ children }) => [children[0].textContent, children[1].textContent]);
  const ledger = Object.fromEntries(await page.locator(".ledger > div").evaluateAll(lines));
  const [won, , paid] = await page.locator("#happened tbody tr").first().locator("td").allTextContents();
  Object.assign(seen.at(-1), { bundle: won === "nothing" ? [] : won.split(", "), payment: Number(paid), ledger });
  expect(await page.locator("#happened").getByText("The draw took").count()).toBe(auction > 2 ? 1 : 0);
  expect(await page.locator(".chances-had").count()).toBe(auction > 2 ? 1 : 0);
  expect(await scrollsSideways(page)).toBe(false);
}

/** The market's rule, written anew: the best two items count. */
const earningsOf = ({ values, bundle, payment }) =>
  sum(
    bundle
      .map((item) => values[item])
      .sort((a, b) => b - a)
      .slice(0, 2),
  ) - payment;

function expectOnlyOwnValues({ name, heard, frames, seen }, everybody) {
  const lists = [];
  for (const line of heard.split("\n").filter(Boolean)) {
    JSON.parse(line, (key, value) => {
      if (key === "weights" || key === "trueValues") lists.push(Object.values(value).join());
      return value;
    });
  }
  const own = new Set(seen.map(({ values }) => Object.values(values).join()));
  expect(new Set(lists)).toEqual(own);
  for (const other of everybody.filter((one) => one.name !== name)) {
    expect(heard).not.toContain(`"${other.name}"`);
    for (const { values } of other.notes()) {
      for (const text of [JSON.stringify(values), JSON.stringify(Object.values(values))])
        expect(heard).not.toContain(text);
    }
  }
  expect([heard.includes("Robot"), frames]).toEqual([false, []]);
}

test("three phones and 27 programs play four auctions, through a reload, a latecomer and a kill -9", async () => {
  const cwd = scratchFolder();
  const flags = ["--seed", "s", "--csv", "rows.csv", "--reconnect-timeout", "600", "--answer-timeout", "600"];
  const env = { ...process.env, CANDOR_TOKEN: TOKEN };
  let server = await startClass(cwd, flags, env);
  const { page: projector } = await visit(server.link, PROJECTOR);
  const joinLink = (await projector.locator(".join-link").textContent()).replace("127.0.0.1", INSECURE_HOST);
  const programs = indices(27).map((number) => startProgram(server.url, `program ${number}`));
  const phones = [await joinByPhone(joinLink, "honest"), await joinByPhone(joinLink, MARKUP)];
  await waitFor(projector, "29 bidders here");

  for (const auction of [1, 2, 3, 4]) {
    if (auction === 3) await projector.getByLabel("Mechanism").selectOption({ label: "Candor's lottery" });
    await press(projector, `Start auction ${auction}`);
    await waitFor(projector, "27 bids in");
    expect(await projector.locator(".board").count()).toBe(0);
    if (auction === 2) phones.push(await joinByPhone(joinLink, "late"));
    for (const phone of phones) await readValues(phone, auction);
    const [, slider, editor] = phones;
    await slider.page.getByRole("slider").fill("70");
    await editor?.page.getByRole("textbox", { name: "Gate" }).fill("150");
    if (auction === 1) {
      await slider.page.reload();
      await waitFor(slider.page, "70% of my values");
    }
    await sendReport(slider);
    if (auction === 3) {
      server.child.kill("SIGKILL");
      await server.ended;
      await waitFor(slider.page, "The connection is lost");
      server = await startClass(cwd, [...flags, "--port", server.port], env);
      await waitFor(projector, "2 to come");
      await expect.poll(() => projector.getByRole("alert").count(), { timeout: 60_000 }).toBe(0);
    }
    for (const phone of phones) if (phone !== slider) await sendReport(phone);
    for (const phone of phones) await readResult(phone, auction);
    await expect.poll(() => programs.every(({ notes }) => notes()[auction - 1].bundle), { timeout: 60_000 }).toBe(true);
    await projector.locator("#welfare svg").waitFor();
    expect(await projector.evaluate(() => document.documentElement.scrollHeight)).toBe(720);
  }

  const rows = await downloadCsv(projector);
  expect(rows).toEqual(readCsv(join(cwd, "rows.csv")));
  expect(rows).toHaveLength(4 * 32);
  expect(new Set(rows.map(({ mechanism }) => mechanism))).toEqual(new Set(["greedy-first-price", "wrapped-midr"]));
  const everybody = [...phones, ...programs];
  const rowsOf = (name) => rows.filter((row) => row.name.replace(/^'/, "") === name);
  for (const { name, notes } of everybody) {
    expect(notes()).toHaveLength(name === "late" ? 3 : 4);
    expect(rowsOf(name).map(({ earnings }) => Number(earnings))).toEqual(
      notes().map((note) => expect.closeTo(earningsOf(note), note.ledger ? 1.99 : 9)),
    );
  }
  for (const phone of phones) {
    const own = rowsOf(phone.name);
    await waitFor(phone.page, `Earned so far: ${money(sum(own.map((row) => Number(row.expectedEarnings))))}`);
    const [{ ledger }, last] = [phone.seen.at(-1), own.at(-1)];
    expect(ledger).toMatchObject({
      [phone.name === "honest" ? "The truth, on average" : "Your report, on average"]: money(
        Number(last.expectedEarnings),
      ),
      "The truth, on average": money(Number(last.expectedIfTruthful)),
      "You got this time": money(Number(last.earnings)),
    });
    expectOnlyOwnValues(phone, everybody);
  }

  await Promise.all([expectAccessible(projector), expectAccessible(phones[1].page)]);
  expect(await downloadCsv(projector, "Bids")).toHaveLength(4 * rows.length);
  const grades = await downloadCsv(projector, "Gradebook");
  const leaderBy = (field) => grades.toSorted((a, b) => b[field] - a[field])[0].name.replace(/^'/, "");
  const first = projector.locator("#leaders tbody th").first();
  expect([grades.length, await first.textContent()]).toEqual([30, leaderBy("expectedEarnings")]);
  await projector.getByLabel("Count luck").check();
  const totalOf = ({ notes }) => sum(notes().map(earningsOf));
  const [leader] = everybody.toSorted((a, b) => totalOf(b) - totalOf(a));
  await expect.poll(() => first.textContent()).toBe(leader.name);
  expect(leaderBy("expectedEarnings")).not.toBe(leader.name);
  await projector.getByLabel("Hide names").check();
  await projector.locator("#leaders").getByText(leader.name).first().waitFor({ state: "detached" });

  const newTab = await phones[0].page.context().newPage();
  await newTab.goto(joinLink);
  await waitFor(newTab, "Earned so far");
  projector.on("dialog", (dialog) => dialog.accept());
  await press(projector, "Show the room");
  expect(await projector.locator("img").count()).toBe(0);
  await press(projector, `Remove ${MARKUP}`);
  await waitFor(phones[1].page, "has removed you");
  await press(projector, "End the class");
  await Promise.all([waitFor(newTab, "The class is over"), ...programs.map(({ ended }) => ended)]);

  const record = readdirSync(cwd).find((name) => name.endsWith(".candor"));
  await candor(["report", record, "-o", "lesson.html"], { cwd });
  const report = await visit(pathToFileURL(join(cwd, "lesson.html")).href, { offline: true });
  expect(await downloadCsv(report.page)).toEqual(rows);
  expect(await downloadCsv(report.page, "Gradebook")).toHaveLength(30);
  await expectAccessible(report.page);
  expect([await report.page.locator(".board svg").count(), report.errors]).toEqual([3, []]);
});

test("one person practises against robots with no lecturer, and keeps the last result when the class exits", async () => {
  const { link, ended } = await startClass(scratchFolder(), ["--expect", "1", "--auctions", "2", "--seed", "s"]);
  const phone = await joinByPhone(new URL("/bid", link).href, "alone");
  await phone.page.getByLabel("Gate").fill("1000000000");
  await waitFor(phone.page, "The cap is 200.");
  await press(phone.page, "Reset");
  await phone.page.getByLabel("Gate").press("Enter");
  expect(await phone.page.getByLabel("Stage").evaluate((field) => field === document.activeElement)).toBe(true);
  await press(phone.page, "Send my true values");
  await readValues(phone, 2);
  await press(phone.page, "Send my true values");
  expect((await ended).status).toBe(0);
  await waitFor(phone.page, "The class is over");
  await waitFor(phone.page.locator("#result"), "Auction 2");
  await phone.page.locator(".curve polyline").waitFor();
});

test("a person practises, mends a name, leaves, moves to another phone, and is removed and let back in", async () => {
  const { link } = await startClass(scratchFolder(), ["--seed", "s"]);
  const { page: projector } = await visit(link, PROJECTOR);
  const { page: first } = await joinByPhone(new URL("/bid", link).href, "Adda");
  for (const page of [projector, first]) page.on("dialog", (dialog) => dialog.accept());
  await press(projector, "Practice");
  await waitFor(first, "This one does not count");
  await Promise.all([expectAccessible(projector), expectAccessible(first)]);
  await press(first, "Send my true values");
  await waitFor(first.locator("#happened"), "Robot");
  await waitFor(projector, "The practice is over");
  expect(await first.locator("#earnings").count()).toBe(0);
  await press(projector, "Start auction 1");
  await press(projector, "Call off");
  await waitFor(first, "called the auction off");

  await press(first, "Change name");
  await first.getByLabel("Your name").fill("Ada");
  await press(first, "Keep this name");
  await press(first, "Leave");
  await waitFor(projector, "0 bidders here");
  await press(first, "Come back");

  const { page: second } = await visit(new URL("/bid", link).href, PHONE);
  await second.getByLabel("Your name").fill("ADA");
  await press(second, "Join");
  await press(second, "That is me");
  await waitFor(projector, await second.locator(".code").textContent());
  await press(projector, "Allow");
  await Promise.all([waitFor(first, "moved to another device"), waitFor(second, "Bidding as Ada")]);

  await press(projector, "Remove Ada");
  await waitFor(second, "has removed you");
  await projector.getByText("1 removed").click();
  await press(projector, "Let Ada back in");
  await waitFor(second, "Bidding as Ada");
});
