import { once } from "node:events";
import { setImmediate } from "node:timers/promises";
import { inspect } from "node:util";
import { Worker } from "node:worker_threads";
import { evaluatorOf } from "#bidder/core/evaluator.js";
import { applyOwnStrategy, type Strategy } from "#bidder/strategies";
import type { OwnMechanism, Turns } from "#mechanism/own/own-mechanism.js";
import { turnsOf } from "#mechanism/own/turns.js";
import { messageOf } from "#support";
import type { HostReply, HostRequest } from "../messages.js";
import { evaluate } from "./evaluate.js";

/** Ends this process with all that it started. */
const end = (): boolean => process.kill(process.platform === "win32" ? process.pid : -process.pid, "SIGKILL");
// Code in an endless loop cannot notice that its owner has gone, so another thread watches a pipe for that.
const WATCH = `new (require("node:net").Socket)({ fd: 4 }).on("error", ${end}).on("close", ${end}).resume();
  require("node:worker_threads").parentPort.postMessage("watching");`;
const watcher = new Worker(WATCH, { eval: true });
await once(watcher, "message");
watcher.unref();

// The channel is ours alone.
const send = process.send?.bind(process);
process.send = undefined;

const NEEDS = {
  strategy: ["bid", "its default export must be { name, description, bid }"],
  mechanism: ["decide", "its default export needs a function decide."],
};

const [path] = process.argv.splice(2);
let running: { readonly run: number; readonly turns: Turns };
let code: Strategy & OwnMechanism;
let answer: ReturnType<typeof evaluatorOf>;

async function serve(request: HostRequest): Promise<HostReply> {
  if ("query" in request) return { answers: answer(request.query) };
  if ("load" in request) {
    const { exported, ...found } = await evaluate(path, request.translations);
    const [needed, refusal] = NEEDS[request.load];
    if (typeof exported[needed] !== "function") throw new TypeError(refusal);
    code = Object(exported);
    const text = (field: unknown): string | undefined => (typeof field === "string" ? field : undefined);
    return { ...found, name: text(code.name), description: text(code.description), guarantee: text(code.guarantee) };
  }
  if ("run" in request) {
    if (request.terms) running = { run: request.run, turns: turnsOf(code, request.terms) };
    return { turn: running.run === request.run ? await running.turns.next(request.answers) : undefined };
  }
  answer = evaluatorOf(applyOwnStrategy(code, request.deal));
  return {};
}

/** The stack begins with the message, in which a syntax error has its place. */
function faultOf(error: unknown): HostReply {
  const forwards = (text: string): string => text.replaceAll("\\", "/");
  const stack = forwards(error instanceof Error ? String(error.stack) : "");
  const line = Number.parseInt(stack.split(`${forwards(path)}:`)[1], 10) || undefined;
  const message = typeof error === "object" && !(error instanceof Error) ? inspect(error) : messageOf(error);
  return {
    error: message
      .split(`${forwards(path)}:${line}:`)[0]
      .trim()
      .replace(/\s+/g, " "),
    line,
  };
}

function reply(message: HostReply): void {
  process.channel?.ref();
  send?.(message, undefined, undefined, () => {});
}

process.on("message", async (request: HostRequest) => {
  // With nothing but the user's own work to keep this process running, a wait that cannot end shows as its end.
  process.channel?.unref();
  const served = await serve(request).catch(faultOf);
  // A rejection that nobody awaited is reported before this.
  await setImmediate();
  reply(served);
});
process.on("beforeExit", () => reply({ error: "it waits for a promise that nothing will resolve", isFatal: true }));
process.on("uncaughtException", (error) => reply({ ...faultOf(error), isFatal: true }));
process.on("disconnect", end);
