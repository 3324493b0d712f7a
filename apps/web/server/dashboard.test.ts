import { once } from "node:events";
import { get } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { openAuction, runAuction } from "#auctioneer";
import { bidFromNode } from "#bidder";
import { forge, recordPath } from "../../../packages/auctioneer/testing/records.js";
import { createDashboard } from "./dashboard.js";

const items = [{ name: "north", supply: 1 }];
const joinCode = "a code with ü & #";

async function host(options = {}, known) {
  const onOpen = vi.fn();
  const dashboard = createDashboard(onOpen);
  const auction = await openAuction({ items, expect: 2, seed: "s", dashboard, ...options }, known);
  onTestFinished(() => auction.close());
  const live = new URL(onOpen.mock.lastCall[0]);
  const secretOf = ({ hash }, name) => new URLSearchParams(hash.slice(1)).get(name);
  const ask = (path, secret, method = "GET") =>
    fetch(new URL(path, live), {
      method,
      headers: secret ? { authorization: `Bearer ${encodeURIComponent(secret)}` } : {},
    });
  const operator = secretOf(live, "operator");
  const { invitation } = await firstUpdate(await ask("/api/live", operator));
  return { auction, live, ask, operator, code: secretOf(new URL(invitation.link), "code") };
}

async function firstUpdate(response) {
  let text = "";
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    text += chunk;
    if (text.includes("\n")) break;
  }
  return JSON.parse(text.split("\n")[0]);
}

test("only the operator's token opens the live view or starts the auction", async () => {
  const { ask, operator, code, live } = await host({ joinCode });
  expect(decodeURIComponent(live.href)).not.toContain(joinCode);
  expect(code).toBe(joinCode);
  for (const secret of [undefined, code, operator.slice(1), `${operator}x`]) {
    expect((await ask("/api/live", secret)).status).toBe(401);
    expect((await ask("/api/start", secret, "POST")).status).toBe(401);
  }
  expect((await ask("/api/start", operator)).status).toBe(404);
  const view = await firstUpdate(await ask("/api/live", operator));
  expect(view.stage).toBe("lobby");
  expect(view.invitation.link).not.toContain(operator);
});

test.each([
  ["a join code", { joinCode }, false],
  ["a roster", { roster: new Map([["ada", "the token of ada"]]), expect: 1 }, true],
])("with %s, the items need the join link's code", async (_, options, hasRoster) => {
  const { ask, code } = await host(options);
  expect((await ask("/api/catalogue")).status).toBe(401);
  expect((await ask("/api/catalogue", "wrong")).status).toBe(401);
  expect(await (await ask("/api/catalogue", code)).json()).toEqual({
    id: expect.any(String),
    items,
    mechanism: "wrapped-midr",
    hasRoster,
    hasStarted: false,
  });
});

test("an auction that has brought its own bidders asks no visitor for a token", async () => {
  const { ask, code } = await host({ roster: new Map([["ada", "the token of ada"]]), expect: 1 }, { names: ["ada"] });
  expect(await (await ask("/api/catalogue", code)).json()).toMatchObject({ hasRoster: false, hasStarted: true });
});

test("an auction that is resumed without tokens has no code and no roster", async () => {
  const record = recordPath();
  await runAuction({ items, bidders: [{ name: "ada", value: () => 0 }], seed: "s", record });
  forge(record, (entries) => entries.splice(2));
  const { ask, code } = await host({ record, resume: true });
  expect(code).toBeNull();
  expect(await (await ask("/api/catalogue")).json()).toMatchObject({ hasRoster: false });
});

test("with no code, the items go to pages on loopback only", async () => {
  const { ask, live } = await host();
  expect((await ask("/api/catalogue")).status).toBe(200);
  const [response] = await once(get(new URL("/api/catalogue", live), { headers: { host: "other.test" } }), "response");
  expect(response.resume().statusCode).toBe(401);
});

test("a viewer who comes after the end gets the search, the prices and the result", async () => {
  const { auction, ask, operator } = await host();
  const bidder = (name, worth) =>
    bidFromNode({ url: auction.url, name, valuation: () => ({ value: (bundle) => worth * bundle.length }) });
  await Promise.all([bidder("ada", 10), bidder("bo", 6)]);
  const view = await firstUpdate(await ask("/api/live", operator));
  expect(view.result).toEqual(await auction.result);
  expect((await (await ask("/api/catalogue")).json()).branch).toBe(view.result.branch.kind);
  expect(view.frames.length).toBeGreaterThan(0);
  expect(view.priced.map(({ bidder }) => bidder).sort()).toEqual([0, 1]);
});

test("the pages come with a strict policy and with the licences of their code", async () => {
  const { ask } = await host();
  for (const path of ["/", "/bid"]) {
    const response = await ask(path);
    expect(response.headers.get("content-security-policy")).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(response.headers.get("referrer-policy")).toBe("no-referrer");
    const assets = (await response.text()).match(/assets\/[\w.]+/g);
    expect(assets).toHaveLength(3);
    for (const asset of assets) expect((await ask(asset)).status).toBe(200);
  }
  const licences = async (page) => (await ask(`/assets/${page}.licences.txt`)).text();
  expect(await licences("live")).toMatch(/== @observablehq\/plot .*== preact .*== uqr /s);
  expect(await licences("bid")).not.toContain("@observablehq/plot");
  expect((await ask("/assets/..%2Fcandor.js")).status).toBe(404);
});
