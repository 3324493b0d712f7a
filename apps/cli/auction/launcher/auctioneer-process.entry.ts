import { Worker } from "node:worker_threads";
import { openAuction } from "#auctioneer";
import { showProgress } from "../../output/progress.js";
import { extrasOf } from "../extras.js";
import { optionsOf } from "../flags.js";
import { endWithLauncher, reportFailure, type ToAuctioneer, tellLauncher } from "./messages.js";

/** A process that has not connected by then is stuck, and gets the usual time before it is dropped. */
const START_SECONDS = 120;
const WATCH_AFTER_MS = 1000;

/** A solver can compute for long without seeing its channel close, so another thread watches the launcher too. */
function watchLauncherFromThread(): void {
  const watch = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, "SIGKILL"), 200)`;
  new Worker(watch, { eval: true }).unref();
}

async function preside({ items, known, tokens, flags }: Extract<ToAuctioneer, { type: "open" }>): Promise<void> {
  // A thread takes long to start beside a small auction.
  setTimeout(watchLauncherFromThread, WATCH_AFTER_MS).unref();
  const roster = new Map(known.names.map((name, seat) => [name, tokens[seat]]));
  const options = { ...(await optionsOf(flags)), ...(await extrasOf(flags)), deadlineSeconds: START_SECONDS };
  const auction = await openAuction({ ...options, items, roster, onEvent: showProgress() }, known);
  process.on("message", (message: ToAuctioneer) => {
    if (message.type === "crashed")
      for (const name of message.names) auction.drop(name, "disconnected", message.reason);
  });
  await tellLauncher({ type: "listening", url: auction.url, seed: auction.terms.seed });
  await tellLauncher({ type: "result", result: await auction.result });
  await auction.ended;
  if (!flags.dashboard) process.exit(0);
}

endWithLauncher();
process.once("message", (message: ToAuctioneer) => {
  if (message.type === "open") preside(message).catch(reportFailure);
});
