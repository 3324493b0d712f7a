import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { hostAuction } from "./index.js";
import { connectAgent, greet } from "./testing/agent.js";
import { host, join, joinForNow, resultAmong } from "./testing/host.js";
import { ada, bob, cyd, decided, items } from "./testing/market.js";

const joinCode = "a join code";
const roster = new Map([
  ["ada", "the token of ada"],
  ["bob", "the token of bob"],
]);

test("bidders from outside are ordered by name, and get the result of an auction in one process", async () => {
  const auction = await host({ expect: 3 });
  await Promise.all([cyd, ada, bob].map((bidder) => join(auction, bidder)));
  const result = await auction.result;
  expect(decided(result)).toEqual(await resultAmong([ada, bob, cyd]));
  expect(result.cost.bytes).toBeGreaterThan(8 * result.cost.queries);
});

test("a bidder hears nothing of the others but their number, nor the seed", async () => {
  const auction = await host({ expect: 2 });
  const agent = await connectAgent(auction.url, { name: "ada" }, ada);
  await Promise.all([join(auction, bob), agent.closed]);
  expect(JSON.stringify(agent.heard)).not.toMatch(/bob|a seed for tests/);
  expect(Object.keys(agent.last("start"))).toEqual(["type", "auction", "items", "settings", "commitment", "opponents"]);
  const own = ["type", "auction", "bundle", "value", "payment", "chances", "grandBundleChance", "commitment", "digest"];
  expect(Object.keys(agent.last("outcome"))).toEqual(own);
});

test.each([{ host: "0.0.0.0" }, { host: "::" }, { publicUrl: "wss://auction.example" }])(
  "%o needs tokens",
  async (address) => {
    await expect(hostAuction({ items, expect: 1, ...address })).rejects.toThrow("bidders need a token");
  },
);

test("a join code lets anybody in, after which the name is its holder's", async () => {
  const logged = [];
  const auction = await host({ expect: 2, joinCode, log: { info: (...entry) => logged.push(entry) } });
  const real = await connectAgent(auction.url, { name: "ada", token: joinCode, secret: "ada's own secret" }, ada);
  await real.hears("welcome");

  expect(await greet(auction.url, { name: "eve" })).toBe("unauthorized");
  expect(await greet(auction.url, { name: "ada", token: "a wrong code" })).toBe("unauthorized");
  expect(await greet(auction.url, { name: "ada", token: joinCode })).toBe("name-taken");
  expect(await greet(auction.url, { name: "ada", token: joinCode, secret: "a guess" })).toBe("name-taken");

  await join(auction, bob, { token: joinCode });
  expect(decided(await auction.result)).toEqual(await resultAmong([ada, bob]));
  expect(JSON.stringify(logged)).toContain("unauthorized");
  expect(JSON.stringify(logged)).not.toMatch(/a join code|a wrong code|own secret/);
});

test("on a roster, each name has its own token", async () => {
  const auction = await host({ roster });
  expect(await greet(auction.url, { name: "ada", token: roster.get("bob") })).toBe("unauthorized");
  expect(await greet(auction.url, { name: "eve", token: roster.get("bob") })).toBe("unauthorized");
  expect(await greet(auction.url, { name: "eve" })).toBe("unauthorized");
  await Promise.all([ada, bob].map((bidder) => join(auction, bidder, { token: roster.get(bidder.name) })));
  expect((await auction.result).bidders).toHaveLength(2);
});

test.each([
  [{ joinCode: "short" }, "8 to 256 characters"],
  [{ joinCode, roster }, "not both"],
  [{ roster: new Map([...roster, ["cyd", roster.get("ada")]]) }, "the same token"],
  [{ roster, expect: 3 }, "the size of the roster"],
  [{ expect: 3, settings: { wrapperScale: 2 } }, "--wrapper-scale"],
  [{ answerSeconds: 0 }, "above 0"],
  [{ expect: 40, settings: { solver: "paper" } }, "--solver paper cannot finish with 40 bidders"],
  [{ items: [..."abcdefghijklmnopqrs"], settings: { mechanism: "exact-vcg" } }, "at most 18 items"],
  [{ tls: { cert: "x", key: "y" } }, "matching pair"],
])("%o is refused", async (options, message) => {
  const refusal = { name: "InputError", message: expect.stringContaining(message) };
  await expect(hostAuction({ items, ...options })).rejects.toMatchObject(refusal);
});

test("a bad hello is turned away and takes no seat", async () => {
  const auction = await host({ expect: 1 });
  expect(await greet(auction.url, { name: "ada", version: 2 })).toBe("unsupported-version");
  expect(await greet(auction.url, { name: "x".repeat(201) })).toBe("bad-hello");
  expect(await greet(auction.url, { type: "leave" })).toBe("bad-hello");
  const talker = await connectAgent(auction.url);
  talker.socket.send(Buffer.alloc(20_000), { fin: false });
  await talker.closed;
  await join(auction, ada);
  expect((await auction.result).dropped).toEqual([]);
});

test("only the auctioneer's own pages may connect", async () => {
  const { url } = await host({ expect: 5 });
  const from = (origin, headers) => greet(url, { name: origin }, { socketOptions: { origin, headers } });
  expect(await from(url.replace("ws", "http"))).toBe("welcome");
  await expect(from("https://elsewhere.example")).rejects.toThrow("403");
  await expect(from("null")).rejects.toThrow("403");
  // A site that has pointed its own name at loopback.
  await expect(from("http://rebound.example", { host: "rebound.example" })).rejects.toThrow("403");
});

test("behind a proxy, a client may name the address that it asked for, and a refusal says what to do", async () => {
  const token = "a join code";
  const { url } = await host({ expect: 5, joinCode: token });
  const origin = "https://auction.example:8443";
  const through = (name, headers) => greet(url, { name, token }, { socketOptions: { origin, headers } });
  expect(await through("ada", { host: "auction.example" })).toBe("welcome");
  expect(await through("bob", { "x-forwarded-host": "auction.example:8443, inner" })).toBe("welcome");
  await expect(through("cyd", { "x-forwarded-host": "auction.example:9" })).rejects.toThrow("403");

  const [, response] = await once(new WebSocket(url, { origin }), "unexpected-response");
  expect(await text(response)).toMatch(/Origin.*--public-url/);
});

test("a bidder is told its deadlines and the number of its opponents, and a short secret holds its name", async () => {
  const auction = await host({ expect: 2, answerSeconds: 45, reconnectSeconds: 70.5 });
  const agent = await connectAgent(auction.url, { name: "cyd", secret: "x" }, { onAsk() {} });
  expect(await agent.hears("welcome")).toMatchObject({ answerSeconds: 45, reconnectSeconds: 70.5 });
  await greet(auction.url, { name: "ada" });
  expect(await agent.hears("start")).toMatchObject({ opponents: 1 });
  expect(await greet(auction.url, { name: "cyd", secret: "x" })).toBe("welcome");
});

test("the lobby starts at its deadline, even with nobody", async () => {
  const auction = await host({ expect: 5, deadlineSeconds: 0.05 });
  expect(await auction.result).toMatchObject({ bidders: [], dropped: [], welfare: 0 });
});

test("an early start takes those who are present, and the health endpoint follows", async () => {
  const auction = await host({ expect: 5 });
  const health = async () => (await fetch(`${auction.url.replace("ws", "http")}/health`)).json();
  const agent = await connectAgent(auction.url, { name: "ada" }, { onAsk: () => {} });
  await agent.hears("welcome");
  expect(await health()).toEqual({ status: "ok", phase: "lobby" });
  auction.start();
  await agent.hears("ask");
  expect(await health()).toEqual({ status: "ok", phase: "running" });
  expect(await greet(auction.url, { name: "bob" })).toBe("lobby-closed");
});

test("a bidder that leaves the lobby frees its name, and one that is away does not fill it", async () => {
  let present = [];
  const onEvent = (event) => {
    if (event.type === "presence") present = event.bidders.map(({ name, state }) => `${name} ${state}`);
  };
  const auction = await host({ expect: 2, onEvent });
  (await joinForNow(auction, ada)).abort();
  await vi.waitUntil(() => present.length === 0, 60_000);
  const away = await connectAgent(auction.url, { name: "cyd", secret: "the secret of cyd" });
  await away.hears("welcome");
  away.socket.terminate();
  await vi.waitUntil(() => present[0] === "cyd away", 60_000);
  expect(await greet(auction.url, { name: "cyd" })).toBe("name-taken");

  await Promise.all([join(auction, ada), join(auction, bob)]);
  expect(decided(await auction.result)).toEqual(await resultAmong([ada, bob]));
});

test("a port that is in use is the user's to mend", async () => {
  const port = Number(new URL((await host({ expect: 1 })).url).port);
  await expect(hostAuction({ items, port })).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining("in use"),
  });
});

test("closing tells the bidders, and does not wait for idle connections", async () => {
  const auction = await host({ expect: 2 });
  const idle = connect(Number(new URL(auction.url).port), "127.0.0.1").on("error", () => {});
  onTestFinished(() => idle.destroy());
  await once(idle, "connect");
  const agent = await connectAgent(auction.url, { name: "ada" });
  await agent.hears("welcome");
  await auction.close();
  expect(await agent.hears("error")).toMatchObject({ code: "auction-failed" });
  await expect(auction.result).rejects.toThrow("closed before its end");
});
