// A program of its own, so that it can run under a memory cap. It prints how the frames fared.
import { EventEmitter } from "node:events";
import fc from "fast-check";
import { decodeAuctioneerMessage, ProtocolError, valuesAskedFor } from "#protocol";
import { Connection } from "../../packages/auctioneer/server/connection.js";
import { DEFAULT_TIMEOUTS } from "../../packages/auctioneer/server/limits.js";
import { RemoteBidder } from "../../packages/auctioneer/server/remote-bidder.js";
import { mutatedFrame } from "./mutated-frames.js";

const SEVEN_VALUES = { scope: [], count: 1, masks: new Uint8Array(0), toggles: [0, 1, 2, 3, 4, 5] };
const fates = new Map();

/** The auctioneer's whole path from a socket to a mechanism, with an ask open that the vectors' answers fit. */
async function feedAuctioneer(frame) {
  const socket = Object.assign(new EventEmitter(), { send() {}, close() {}, terminate() {} });
  const bidder = new RemoteBidder("ada", DEFAULT_TIMEOUTS, () => {});
  const fate = bidder.ask(SEVEN_VALUES).then(
    (values) => (values.length === 7 && values.every((value) => value >= 0 && value <= 1e24) ? "accepted" : "let in"),
    (fault) => fault.code,
  );
  bidder.attach(new Connection(socket));
  socket.emit("message", frame, true);
  return fate;
}

function feedBidder(frame) {
  try {
    const message = decodeAuctioneerMessage(frame);
    if (message?.type === "ask") valuesAskedFor(message, 6);
  } catch (error) {
    if (!(error instanceof ProtocolError)) throw error;
  }
}

let fed = 0;
const crashesNothing = fc.asyncProperty(mutatedFrame, async (frame) => {
  feedBidder(frame);
  const fate = await feedAuctioneer(frame);
  fates.set(fate, (fates.get(fate) ?? 0) + 1);
  // Lets the timers of closed connections run.
  if (++fed % 1000 === 0) await new Promise(setImmediate);
});
await fc.assert(crashesNothing, { seed: 20110905, numRuns: Number(process.argv[2]) });
console.log(JSON.stringify({ fates: Object.fromEntries(fates), peakKilobytes: process.resourceUsage().maxRSS }));
