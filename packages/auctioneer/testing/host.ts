import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";
import { bidFromNode, joinAuction } from "#bidder";
import { functionOracle } from "#bundles/function-oracle.js";
import { openAuction, runAuction } from "../index.js";
import { decided, items } from "./market.js";

const seed = "a seed for tests";

/** An auction that is closed when the test ends. A concurrent test passes its own context. */
export async function host(options, context = { onTestFinished }) {
  const auction = await openAuction({ items, seed, ...options });
  context.onTestFinished(() => auction.close());
  return auction;
}

export async function resultAmong(bidders, options) {
  return decided(await runAuction({ items, seed, bidders, ...options }));
}

export function join({ url }, bidder, options) {
  return joinAuction({ url, ...bidder, ...options });
}

/** A bidder that is not expected to see the end. It stops retrying when the test ends. */
export function joinForNow({ url }, { name, value }, options) {
  const leaving = new AbortController();
  onTestFinished(() => leaving.abort());
  return new Promise((resolve) => {
    const onStatus = (status) => status === "waiting" && resolve(leaving);
    const valuation = ({ items }) => functionOracle(name, value, items);
    bidFromNode({ url, name, valuation, ...options, signal: leaving.signal, onStatus }).catch(() => {});
  });
}

/** A relay on loopback. `passes(chunk, isFromBidder)` cuts the line by returning false. */
export async function relay(passes = () => true) {
  const sockets = new Set();
  const line = { target: undefined, connections: 0 };
  const server = createServer((near) => {
    line.connections++;
    if (!line.target) return near.destroy();
    const far = connect(Number(new URL(line.target).port), "127.0.0.1");
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.setNoDelay());
      from.on("data", (chunk) => (passes(chunk, from === near) ? to.write(chunk) : from.destroy()));
      from.on("error", () => {}).on("close", () => to.end(() => to.destroy()));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return Object.assign(line, { url: `ws://127.0.0.1:${server.address().port}` });
}
