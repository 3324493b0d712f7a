import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { encode } from "#protocol";
import { bidFromNode } from "./index.js";

/** Meets each connection with the next of `replies`: an HTTP status, or a message and then a close. */
async function bidThrough(...replies) {
  const sockets = new WebSocketServer({ noServer: true });
  const proxy = createServer().on("upgrade", (request, socket, head) => {
    const reply = replies.shift();
    if (typeof reply === "number") return socket.end(`HTTP/1.1 ${reply} No\r\n\r\n`);
    sockets.handleUpgrade(request, socket, head, (ws) => ws.send(encode(reply), () => ws.close()));
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  await bidFromNode({ url: `ws://127.0.0.1:${proxy.address().port}`, name: "ada" });
  return replies;
}

test.each([408, 425, 429, 502])("a proxy's %i is tried again", async (status) => {
  expect(await bidThrough(status, { type: "end" })).toEqual([]);
});

test("a 404 ends a bidder that never got in, but not one that is reconnecting", async () => {
  await expect(bidThrough(404, { type: "end" })).rejects.toThrow("not an auctioneer's address");
  expect(await bidThrough({ type: "welcome", version: 1 }, 404, { type: "end" })).toEqual([]);
});
