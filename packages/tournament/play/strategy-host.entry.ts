import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { createJiti } from "jiti";
import { applyOwnStrategy, type Strategy } from "#bidder/strategies";
import { answerQuery, type SetFunction } from "#bundles";
import { messageOf } from "#support";
import { compileValuation } from "#valuations";
import type { HostReply, HostRequest } from "./strategy-host.js";

// A module in an endless loop cannot notice that the tournament was killed, so another thread watches for that.
const WATCH_PARENT = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, "SIGKILL"), 500)`;
new Worker(WATCH_PARENT, { eval: true }).unref();

process.on("disconnect", () => process.exit());

const jiti = createJiti(import.meta.url, { moduleCache: false });
let strategy: Pick<Strategy, "bid">;
let answers: SetFunction;

async function load(path: string): Promise<HostReply> {
  // Node's own import would evaluate the module only once.
  const exports = await jiti.evalModule(readFileSync(path, "utf8"), {
    filename: path,
    async: true,
    forceTranspile: true,
  });
  const loaded: Partial<Strategy> | null = Object(exports).default ?? exports;
  if (typeof loaded?.bid !== "function") throw new TypeError("its default export must be { name, description, bid }");
  strategy = { bid: loaded.bid.bind(loaded) };
  const text = (field: unknown): string | undefined => (typeof field === "string" ? field : undefined);
  return { name: text(loaded.name), description: text(loaded.description) };
}

/** A typed array would quietly turn null, true or "3" into a number. */
function numbersOnly(reported: SetFunction): SetFunction {
  return {
    value(bundle) {
      const answer: unknown = reported.value(bundle);
      if (typeof answer === "number") return answer;
      throw new TypeError(`answered with ${answer instanceof Promise ? "a promise" : typeof answer}, not a number`);
    },
  };
}

async function serve(request: HostRequest): Promise<HostReply> {
  if ("load" in request) return load(request.load);
  if ("query" in request) return { answers: answerQuery(answers, request.query) };
  const { valuation, settings, ...context } = request.deal;
  const names = context.items.map(({ name }) => name);
  const truth = compileValuation(valuation, names);
  answers = numbersOnly(applyOwnStrategy(strategy, truth, { ...context, mechanism: settings.mechanism }));
  return {};
}

process.on("message", async (request: HostRequest) => {
  const reply = await serve(request).catch((error): HostReply => ({ error: messageOf(error) }));
  process.send?.(reply, undefined, undefined, () => {});
});
