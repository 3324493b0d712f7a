import { once } from "node:events";
import { request } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { hostClass } from "#classroom";
import { openRoom } from "../../../packages/classroom/testing/room.js";
import { linesOf, send } from "../shared/requests.js";
import { ClassPages } from "./class-pages.js";

const [LECTURER, ADA, BO] = ["the lecturer", "ada", "bo"].map((name) => `the long secret of ${name}`);

async function host(network = {}) {
  const opened = openRoom();
  const pages = new ClassPages(opened.room, { ...network, lecturerToken: LECTURER });
  const { server, close } = await hostClass(opened.room, network, pages);
  onTestFinished(close);
  const { origin } = new URL(pages.opened(server));
  const ask = (path, secret, data) => send(`${origin}/api/${path}`, secret, data ? "POST" : "GET", data);
  const statusOf = (...args) =>
    ask(...args).then(
      ({ status }) => status,
      ({ status }) => status,
    );
  const view = async (path, secret) => {
    for await (const line of linesOf((await ask(path, secret)).body)) return JSON.parse(line);
  };
  return { ...opened, origin, ask, statusOf, view };
}

test("each secret opens its own door only", async () => {
  const { statusOf } = await host({ joinCode: "the join code" });
  expect(await statusOf("join", ADA, { name: "ada", token: "a wrong code" })).toBe(401);
  expect(await statusOf("join", "short", { name: "ada", token: "the join code" })).toBe(401);
  expect(await statusOf("join", ADA, { name: "ada", token: "the join code" })).toBe(204);
  expect(await statusOf("join", BO, { name: "ada", token: "the join code" })).toBe(409);
  expect(await statusOf("seat", BO)).toBe(401);
  for (const secret of [ADA, "the join code"]) {
    for (const args of [
      ["class", secret],
      ["class.csv", secret],
      ["bids.csv", secret],
      ["gradebook.csv", secret],
      ["class", secret, { type: "end" }],
    ]) {
      expect(await statusOf(...args)).toBe(401);
    }
  }
});

test("on a roster, a personal token moves a name to another phone", async () => {
  const { statusOf } = await host({ roster: new Map([["ada", "the token of ada"]]) });
  expect(await statusOf("join", ADA, { name: "bo", token: "the token of ada" })).toBe(401);
  for (const secret of [ADA, BO]) await statusOf("join", secret, { name: "ADA", token: "the token of ada" });
  expect(await statusOf("name", BO, { name: "eve" })).toBe(400);
  expect([await statusOf("seat", ADA), await statusOf("seat", BO)]).toEqual([401, 200]);
});

test("the join code ignores case, and a wrong one is called wrong", async () => {
  const { ask, statusOf } = await host({ joinCode: "the Join code" });
  await expect(ask("join", ADA, { name: "ada", token: "" })).rejects.toThrow("This needs the join code.");
  await expect(ask("move", ADA, { name: "ada", token: "another" })).rejects.toThrow("That join code is wrong.");
  expect(await statusOf("join", ADA, { name: "ada", token: "THE JOIN CODE" })).toBe(204);
});

test("a seat moves to another device only with the lecturer's consent, and the first hears no more of it", async () => {
  const { ask, statusOf, view, start } = await host();
  await ask("join", ADA, { name: "Ada", token: "" });
  start();
  const firstDevice = linesOf((await ask("seat", ADA)).body);
  const { valuation } = JSON.parse((await firstDevice.next()).value).bidding;
  const request = async (isAllowed) => {
    await ask("move", BO, { name: "ada", token: "" });
    const { moveCode: code, bidding } = await view("seat", BO);
    expect([bidding, (await view("class", LECTURER)).moves]).toEqual([undefined, [{ name: "Ada", code }]]);
    expect(await statusOf("class", LECTURER, { type: "move", name: "Ada", code: "0", isAllowed })).toBe(400);
    await ask("class", LECTURER, { type: "move", name: "Ada", code, isAllowed });
    return [await statusOf("seat", ADA), await statusOf("seat", BO)];
  };
  expect(await request(false)).toEqual([200, 401]);
  expect(await request(true)).toEqual([401, 200]);
  expect((await view("seat", BO)).bidding.valuation).toEqual(valuation);
  for await (const line of firstDevice) {
    if (!line.includes("isUnseated")) continue;
    expect(JSON.parse(line)).toEqual({ name: "", rows: [], isUnseated: true, isRemoved: false, isEnded: false });
    break;
  }
});

test("a phone learns what its rivals won, bid and paid, and neither their names nor a losing bid", async () => {
  const { ask, enter, start, bid, traced, view, lesson } = await host();
  await ask("join", ADA, { name: "ada", token: "" });
  enter("a rival");
  start({ market: 3, groupSize: 3 });
  bid("ada", 0.01);
  bid("a rival", 0.02);
  await traced("ada");
  const shown = await view("seat", ADA);
  const [paid] = lesson.last.seats.find(({ robot }) => robot).reportedValues;
  expect(shown.last.rivals.toSorted((a, b) => a.payment - b.payment)).toEqual([
    { robot: false, bundle: [], reportedValue: 0, payment: 0 },
    { robot: true, bundle: ["Painting"], reportedValue: paid, payment: paid },
  ]);
  expect(JSON.stringify(shown)).not.toContain("a rival");
});

test("with no code, only pages on loopback may join", async () => {
  const { origin } = await host();
  const headers = { host: "other.test", authorization: "Bearer a-secret-that-is-long" };
  const asking = request(`${origin}/api/join`, { method: "POST", headers }).end('{"name":"eve","token":""}');
  expect((await once(asking, "response"))[0].resume().statusCode).toBe(401);
});

test("while bidding is open the projector is sent no value, not even of an earlier auction", async () => {
  const { enter, start, bid, held, view } = await host();
  enter("ada", "bo");
  start();
  for (const name of ["ada", "bo"]) bid(name, 0.5);
  await held(1);
  expect((await view("class", LECTURER)).board.reports).toHaveLength(8);
  start();
  bid("ada");
  const shown = await view("class", LECTURER);
  expect(shown.bidding).toMatchObject({ awaited: ["bo"], bids: 1 });
  expect(JSON.stringify(shown)).not.toMatch(/"(board|valuations?|weights|source|report\w*)":/);
});

test("a bad request is told what is wrong, and changes nothing", async () => {
  const { ask, start, lesson, room } = await host();
  const open = { type: "open", mechanism: "wrapped-midr", market: 0, groupSize: 4 };
  await expect(ask("class", LECTURER, open)).rejects.toThrow("Nobody is here to bid.");
  await expect(ask("join", ADA, { name: " ", token: "" })).rejects.toThrow(/name is wrong/);
  await ask("join", ADA, { name: "ada", token: "" });
  await expect(ask("class", LECTURER, { ...open, groupSize: 1 })).rejects.toThrow(/groupSize is wrong/);
  await expect(ask("class", LECTURER, { ...open, market: 9 })).rejects.toThrow(/no such market/);
  start();
  await expect(ask("class", LECTURER, open)).rejects.toThrow(/open already/);
  const report = (values, auction = lesson.open.id) => ask("seat", ADA, { auction, values });
  await expect(report([0, 1])).rejects.toThrow(/one value for each bundle/);
  await expect(report(Array(16).fill(-1))).rejects.toThrow(/values.0 is wrong/);
  await expect(report(Array(16).fill(1), "an earlier one")).rejects.toThrow(/has closed/);
  expect([lesson.openings, room.awaited]).toEqual([1, ["ada"]]);
});
