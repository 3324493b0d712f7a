import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { joinAuction } from "#bidder";
import { decode } from "#protocol";
import { amount, percent } from "#support";
import {
  downloadCsv,
  expectAccessible,
  expectToShow,
  figuresOn,
  INSECURE_HOST,
  PHONE,
  press,
  rowsOf,
  scrollsSideways,
  useBrowser,
  waitFor,
} from "../helpers/browser.js";
import { candorJson, scratchFolder, startCandor } from "../helpers/candor.js";

const visit = useBrowser();

const MARKUP = `<img src=x onerror="document.title='run'"></script>`;
const JOIN_CODE = "a-code-for-the-room";
const items = ["north", "<b>south</b>", "__proto__"];
const weights = (...values) => Object.fromEntries(items.map((item, position) => [item, values[position]]));

/** In the order of their names, as an auctioneer seats them. */
const bidders = [
  { name: MARKUP, valuation: { kind: "uniform", capacity: 2, weights: weights(12.5, 9, 4) } },
  {
    name: "filed",
    valuation: {
      kind: "transversal",
      weights: weights(8, 11, 7),
      slots: { "private-slot": items.slice(0, 2), b: [items[2]] },
    },
  },
  { name: "process", valuation: { kind: "unit-demand", weights: weights(10, 6, 9) } },
];

function fileOf(name, data) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, JSON.stringify(data));
  return path;
}

/** An auctioneer, and its operator's page. Bidders come in by a name that is no secure context. */
async function openAuction(flags, joinCode, onSale = items, seed = ["--seed", "s"]) {
  const env = { ...process.env, ...(joinCode && { CANDOR_TOKEN: joinCode }) };
  const patience = ["--answer-timeout", "600", "--reconnect-timeout", "600"];
  const scenario = fileOf("items.json", { version: 1, items: onSale });
  const args = ["auctioneer", scenario, "--dashboard", "--port", "0", "--json", ...seed, ...patience, ...flags];
  const auctioneer = startCandor(args, { env });
  const [liveLink] = await auctioneer.printed(/http\S+#operator=\S+(?=\n)/);
  const operator = await visit(liveLink);
  const joinLink = (await operator.page.locator(".join-link").textContent()).replace("127.0.0.1", INSECURE_HOST);
  const result = async () => JSON.parse((await auctioneer.printed(/^\{\n.*\n\}\n/s))[0]);
  const startBidder = ({ name, valuation }) => {
    const url = `ws://${new URL(liveLink).host}`;
    return startCandor(["bidder", url, "--name", name, "--valuation", fileOf("own.json", valuation)], { env });
  };
  return { auctioneer, operator, liveLink, joinLink, result, startBidder };
}

async function expectOutcome(page, { bundle, value, payment }) {
  await page.locator("#result").getByText("The chances that you had").waitFor();
  expect(await page.locator("#result .chips li").allTextContents()).toEqual(bundle);
  expect(await figuresOn(page)).toMatchObject({ "Worth to you": amount(value), "You pay": amount(payment) });
}

function expectOnlyAnswersLeft({ frames, requests }, joinLink) {
  const messages = frames.map((frame) => decode(frame));
  const shapes = new Set(messages.map((message) => Object.keys(message).sort().join()));
  expect(shapes).toEqual(new Set(["name,pledge,secret,token,type,version", "id,type,values"]));
  for (const { values } of messages.filter(({ type }) => type === "answer")) expect(values.length % 8).toBe(0);
  expect(Buffer.concat(frames).toString("latin1")).not.toMatch(/uniform|transversal|private-slot|weights|capacity/);
  for (const request of requests) {
    const { origin, pathname, search } = new URL(request.url());
    expect([request.method(), origin, search]).toEqual(["GET", new URL(joinLink).origin, ""]);
    expect(pathname).toMatch(/^\/(bid|api\/catalogue|assets\/bid[\w.-]+)$/);
  }
}

test("two browsers and a process finish an auction, through reloads, while the dashboard follows", async () => {
  const { operator, liveLink, joinLink, result, startBidder } = await openAuction(["--expect", "9"], JOIN_CODE);
  const live = operator.page;
  expect(live.url()).toBe(liveLink.split("#")[0]);

  const typed = await visit(joinLink, PHONE);
  expect(await typed.page.evaluate(() => isSecureContext)).toBe(false);
  await typed.page.getByLabel("Your name").fill(MARKUP);
  for (const [item, text] of ["12,5", "9", "4"].entries()) await typed.page.getByLabel(items[item]).fill(text);
  await typed.page.getByLabel("How many items").fill("2");
  await waitFor(typed.page, "the auctioneer learns every value that it asks for");
  await Promise.all([expectAccessible(live), expectAccessible(typed.page)]);
  await typed.page.reload();
  await press(typed.page, "Join");
  await waitFor(typed.page, "You are in");
  await typed.page.reload();
  await waitFor(typed.page, "You are in");

  const filed = await visit(joinLink, PHONE);
  await filed.page.getByLabel("Your name").fill("filed");
  await filed.page.locator("[type=file]").setInputFiles(fileOf("mine.json", bidders[1].valuation));
  await waitFor(filed.page, "holds a valuation");
  await press(filed.page, "Join");

  // Stopping the process holds the auction in its first round, for the reloads.
  const { child } = startBidder(bidders[2]);
  await waitFor(live, "3 bidders here");
  child.kill("SIGSTOP");
  await press(live, "Start now with 3 bidders");
  await waitFor(filed.page, "What you were asked");
  await Promise.all([filed.page.reload(), live.reload()]);
  await Promise.all([waitFor(filed.page, "The auction is running"), waitFor(live, "Bidders priced")]);
  child.kill("SIGCONT");

  const finished = await result();
  const scenario = fileOf("all.json", { version: 1, items, bidders });
  expect(finished.bidders).toEqual((await candorJson(["run", scenario, "--in-process", "--seed", "s"])).bidders);
  await expectToShow(live, finished);
  await live.locator(".heat-cells").press("ArrowDown");
  await waitFor(live, `${MARKUP} gets north with chance ${percent(finished.bidders[0].probabilities.north)}`);
  await live.getByRole("slider").press("Home");
  await waitFor(live, "Step 0: welfare");

  for (const [seat, bidder] of [typed, filed].entries()) {
    await expectOutcome(bidder.page, finished.bidders[seat]);
    await bidder.page.reload();
    await expectOutcome(bidder.page, finished.bidders[seat]);
    await waitFor(bidder.page, `The draw took the ${finished.branch.kind === "vcg" ? "usual" : "other"} branch`);
    expect(await scrollsSideways(bidder.page)).toBe(false);
    expectOnlyAnswersLeft(bidder, joinLink);
  }
  await Promise.all([expectAccessible(live), expectAccessible(typed.page)]);
  expect(await rowsOf(typed.page, "#asked tbody tr")).toContainEqual([items.join(""), "21.5"]);
  for (const { page, errors } of [operator, typed, filed]) {
    expect(await page.locator("img, b").count()).toBe(0);
    expect(await page.title()).toContain("Candor");
    expect(errors).toEqual([]);
  }
  expect(new Set(operator.requests.map((request) => new URL(request.url()).host)).size).toBe(1);
});

test("the page adds a nonce to the draw, keeps it through a reload, and shows the command that checks it", async () => {
  const record = join(scratchFolder(), "auction.candor");
  const { operator, joinLink, result, startBidder } = await openAuction(["--expect", "9"], JOIN_CODE, items, [
    "--record",
    record,
  ]);
  const { page } = await visit(joinLink, PHONE);
  await page.getByLabel("Your name").fill("typed");
  await page.getByLabel(items[0]).fill("12");
  await press(page, "Join");
  const { child } = startBidder(bidders[2]);
  await waitFor(operator.page, "2 bidders here");
  child.kill("SIGSTOP");
  await press(operator.page, "Start now with 2 bidders");
  await waitFor(page, "The auction is running");
  await page.reload();
  await waitFor(page, "The auction is running");
  child.kill("SIGCONT");
  await result();

  await page.getByText("Your receipt").click();
  const [, , , ...flags] = (await page.locator(".receipt code").textContent()).split(" ");
  expect(flags).toContain("--nonce");
  expect(await candorJson(["verify", record, ...flags])).toMatchObject({ status: "valid" });
  expect(await scrollsSideways(page)).toBe(false);
});

test("a bidder's link cannot read the live view", async () => {
  const { joinLink } = await openAuction(["--expect", "2"], JOIN_CODE);
  const { page } = await visit(joinLink);
  await waitFor(page, "Who are you?");
  for (const fragment of ["", `#code=${JOIN_CODE}`, `#operator=${JOIN_CODE}`]) {
    await page.goto("about:blank");
    const [answer] = await Promise.all([
      page.waitForResponse("**/api/live"),
      page.goto(new URL(`/${fragment}`, joinLink).href),
    ]);
    expect(answer.status()).toBe(401);
    await waitFor(page, "This view is for the operator");
  }
});

test("a person can mend a code, a value, a file and a name, and leave the lobby", async () => {
  const { operator, joinLink, startBidder } = await openAuction(["--expect", "3"], JOIN_CODE);
  startBidder(bidders[2]);
  await waitFor(operator.page, "1 bidder here");
  const { page } = await visit(joinLink.split("#")[0], PHONE);
  await page.getByLabel("Join code").fill("wrong");
  await press(page, "Continue");
  await waitFor(page, "does not open");
  await page.getByLabel("Join code").fill(JOIN_CODE);
  await press(page, "Continue");
  await waitFor(page, "Who are you?");
  await page.locator("[type=file]").setInputFiles(fileOf("bad.json", { kind: "additive", weights: { nort: 1 } }));
  await waitFor(page, /bad\.json, line 1, .* Did you mean "north"\?/);
  await page.getByLabel("Your name").fill("process");
  await page.keyboard.press("Enter");
  await waitFor(page, "Give at least one item a value");
  await page.getByLabel("north").fill("1,000");
  await press(page, "Join");
  await waitFor(page, "Write 1000 or 1.");
  await page.getByLabel("north").fill("1000");
  await press(page, "Join");
  await waitFor(page, "belongs to another bidder");
  await page.getByLabel("Your name").fill("ada");
  await press(page, "Join");
  await waitFor(operator.page, "2 bidders here");
  await press(page, "Leave");
  await waitFor(operator.page, "1 bidder here");
  expect(await page.getByLabel("north").inputValue()).toBe("1000");
});

test("the right code is not called wrong, even for a moment", async () => {
  const { joinLink } = await openAuction(["--expect", "2"], JOIN_CODE);
  const { page } = await visit(joinLink.split("#")[0], PHONE);
  await page.getByLabel("Join code").fill(JOIN_CODE);
  const shown = await page.evaluateHandle(() => {
    const texts = [];
    const observer = new MutationObserver(() => texts.push(document.body.textContent));
    observer.observe(document.body, { subtree: true, childList: true });
    return texts;
  });
  await press(page, "Continue");
  await waitFor(page, "Who are you?");
  const everShown = (await shown.jsonValue()).join();
  expect(everShown).toContain("Who are you?");
  expect(everShown).not.toContain("does not open");
});

/** A phone that waits in a lobby whose auctioneer has then died, and the flags that start another in its place. */
async function strandedPhone(giveValues) {
  const { auctioneer, joinLink } = await openAuction(["--expect", "9"], JOIN_CODE, ["north", "south"]);
  const phone = await visit(joinLink, PHONE);
  await phone.page.getByLabel("Your name").fill("ada");
  await giveValues(phone.page);
  await press(phone.page, "Join");
  await waitFor(phone.page, "You are in");
  auctioneer.child.kill("SIGKILL");
  await auctioneer.ended;
  await waitFor(phone.page, "Reconnecting");
  return { ...phone, samePort: ["--port", new URL(joinLink).port] };
}

test("a waiting page follows a restart with the same items, and asks the person again when they differ", async () => {
  const { page, frames, samePort } = await strandedPhone((form) => form.getByLabel("north").fill("60"));
  const same = await openAuction([...samePort, "--expect", "9"], JOIN_CODE, ["north", "south"]);
  await waitFor(same.operator.page, "1 bidder here");
  same.auctioneer.child.kill("SIGKILL");
  await same.auctioneer.ended;

  const sent = frames.length;
  const other = await openAuction([...samePort, "--expect", "1"], JOIN_CODE, ["south", "north", "west"]);
  await waitFor(page, "The items on offer have changed");
  expect(frames).toHaveLength(sent);
  await page.reload();
  await waitFor(page, "The items on offer have changed");
  expect(await page.getByLabel("north").inputValue()).toBe("60");
  await page.getByLabel("west").fill("7");
  await press(page, "Join");
  const [ada] = (await other.result()).bidders;
  expect(ada.value).toBe(67);
  await expectOutcome(page, ada);
});

test("a waiting page notices other items without a catalogue too, and drops a file that no longer fits", async () => {
  const { page, samePort } = await strandedPhone(async (form) => {
    await form.locator("[type=file]").setInputFiles(fileOf("mine.json", { kind: "additive", weights: { north: 1 } }));
    await waitFor(form, "holds a valuation");
  });
  const scenario = fileOf("items.json", { version: 1, items: ["south", "west"] });
  startCandor(["auctioneer", scenario, ...samePort, "--expect", "9"], {
    env: { ...process.env, CANDOR_TOKEN: JOIN_CODE },
  });
  await waitFor(page, "mine.json does not fit these items");
  expect(await page.locator(".values label").allTextContents()).toEqual(["south ", "west "]);
});

test("a full lobby shows the latest to arrive without scrolling", async () => {
  const { operator, liveLink } = await openAuction(["--expect", "200"], JOIN_CODE);
  const url = `ws://${new URL(liveLink).host}`;
  const arrive = (name) =>
    joinAuction({ url, name, token: JOIN_CODE, retrySeconds: 0, value: () => 0 }).catch(() => {});
  for (let number = 0; number < 79; number++) arrive(`Student number ${number}`);
  await waitFor(operator.page, "79 bidders here");
  arrive("Zoe");
  await waitFor(operator.page, "80 bidders here");
  const list = await operator.page.locator(".attendance").boundingBox();
  const latest = await operator.page.getByText("Zoe").boundingBox();
  expect(latest.y + latest.height).toBeLessThan(Math.min(list.y + list.height, operator.page.viewportSize().height));
});

test("started by hand, a crowd's result leads with its winners, and those who lost or came late are told", async () => {
  const { operator, liveLink, joinLink, result } = await openAuction(
    ["--by-hand", "--mechanism", "midr-vcg"],
    JOIN_CODE,
  );
  const url = `ws://${new URL(liveLink).host}`;
  for (let number = 10; number < 39; number++) {
    const value = (bundle) => (number > 34 ? 90 : 1) * bundle.length;
    joinAuction({ url, name: `bidder ${number}`, token: JOIN_CODE, retrySeconds: 0, value }).catch(() => {});
  }
  const [loser, late] = [await visit(joinLink, PHONE), await visit(joinLink, PHONE)];
  await loser.page.getByLabel("Your name").fill("a loser");
  await loser.page.getByLabel("north").fill("74");
  await press(loser.page, "Join");
  await waitFor(late.page, "Who are you?");
  await waitFor(operator.page, "30 bidders here");
  expect(await operator.page.locator("#bidders").textContent()).not.toMatch(/ of |by itself/);
  await press(operator.page, "Start now");

  const finished = await result();
  const [own] = finished.bidders;
  expect(own.bundle).toEqual([]);
  await waitFor(loser.page, percent(own.probabilities.north));
  await waitFor(late.page, "You missed the start");
  const winners = finished.bidders.filter(({ bundle }) => bundle.length > 0);
  await waitFor(operator.page, `${30 - winners.length} other bidders won nothing`);
  expect(await operator.page.locator(".awards tbody th").allTextContents()).toHaveLength(winners.length);
  const table = await operator.page.locator(".awards").boundingBox();
  expect(table.y + table.height).toBeLessThan(operator.page.viewportSize().height);
  expect((await downloadCsv(operator.page)).map(({ payment }) => Number(payment))).toEqual(
    finished.bidders.map(({ payment }) => payment),
  );
});

test("on a roster, only a personal token bids", async () => {
  const roster = fileOf("roster.json", { ada: "the-token-of-ada-1815" });
  const { operator, joinLink, result } = await openAuction(["--roster", roster]);
  await waitFor(operator.page, "not here yet");
  const { page } = await visit(joinLink, PHONE);
  await page.getByLabel("Your name").fill("ada");
  await page.getByLabel("north").fill("5");
  await page.getByLabel("Your token").fill(joinLink.split("=")[1]);
  await press(page, "Join");
  await waitFor(page, "the token is wrong");
  await page.getByLabel("Your token").fill("the-token-of-ada-1815");
  await press(page, "Join");
  await expectOutcome(page, (await result()).bidders[0]);
});

test("after a drop the dashboard shows the auction among the rest, and keeps it when the auctioneer goes", async () => {
  const flags = ["--expect", "4", "--reconnect-timeout", "1"];
  const { auctioneer, operator, result, startBidder } = await openAuction(flags, JOIN_CODE);
  const [quitter] = bidders.map(startBidder);
  await waitFor(operator.page, "3 bidders here");
  quitter.child.kill("SIGSTOP");
  await press(operator.page, "Start now");
  await waitFor(operator.page, "Bidders priced");
  quitter.child.kill("SIGKILL");
  const finished = await result();
  await waitFor(operator.page, `${MARKUP} was dropped (disconnected)`);
  await expectToShow(operator.page, finished);
  auctioneer.child.kill("SIGINT");
  await auctioneer.ended;
  await expectToShow(operator.page, finished);
});
