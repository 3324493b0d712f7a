import { once } from "node:events";
import { connect } from "node:net";
import { PassThrough } from "node:stream";
import { expect, onTestFinished, test } from "vitest";
import { bidFromNode } from "#bidder";
import { queryOf } from "#bundles";
import { indices } from "#support";
import { AuctionServer } from "./auction-server.js";
import { HandshakeGuard } from "./handshake-guard.js";
import { NETWORK_LIMITS } from "./limits.js";
import { startListening } from "./web-server.js";

test("one connection serves several auctions, each with its dealt valuation", async () => {
  const server = new AuctionServer({});
  await server.open();
  onTestFinished(() => server.close());
  const outcomes = [];
  const bidding = bidFromNode({
    url: server.url,
    name: "ada",
    valuation: ({ valuation }) => ({ value: (bundle) => JSON.parse(valuation).each * bundle.length }),
    onOutcome: ({ auction }) => outcomes.push(auction),
  });
  const [bidder] = await server.lobby.gather(1);

  for (const each of [3, 5]) {
    const auction = `match ${each}`;
    const items = [{ name: "a", supply: 1 }];
    bidder.start({ auction, items, settings: { mechanism: "exact-vcg" }, valuation: JSON.stringify({ each }) });
    expect([...(await bidder.ask(queryOf([[]], [0])))]).toEqual([0, each]);
    bidder.finish({ auction, bundle: [], value: 0, payment: 0 });
  }
  await Promise.all([bidder.end(), bidding]);
  expect(outcomes).toEqual(["match 3", "match 5"]);
});

test("a connection that says no hello is cut after the handshake time", async () => {
  const guard = new HandshakeGuard({});
  const port = await startListening(guard.server, "127.0.0.1", 0);
  onTestFinished(() => guard.close());
  const idle = connect(port, "127.0.0.1");
  const [accepted] = await once(guard.server, "connection");
  for (const seconds of [9, 2]) guard.tick(seconds);
  expect(accepted.destroyed).toBe(false);
  guard.tick(0);
  await once(idle, "close");
});

test("past the limit on connections that have said no hello, the oldest makes room", () => {
  const guard = new HandshakeGuard({});
  onTestFinished(() => guard.close());
  const sockets = indices(NETWORK_LIMITS.strangers + 2).map(() => new PassThrough());
  for (const socket of sockets) guard.server.emit("connection", socket);
  expect(indices(sockets.length).filter((at) => sockets[at].destroyed)).toEqual([0, 1]);
});
