import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { createJiti, type TransformOptions } from "jiti";
import { evaluatorOf } from "#bidder/core/evaluator.js";
import { applyOwnStrategy, type Strategy } from "#bidder/strategies";
import { messageOf } from "#support";
import type { HostReply, HostRequest, Translations } from "./host-messages.js";

// A strategy in an endless loop cannot notice that its parent was killed, so another thread watches for that.
const WATCH_PARENT = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, "SIGKILL"), 500)`;
new Worker(WATCH_PARENT, { eval: true }).unref();

process.on("disconnect", () => process.exit());

const UNCACHED = { moduleCache: false, fsCache: false };
const translator = createJiti(import.meta.url, UNCACHED);
const jiti = createJiti(import.meta.url, { ...UNCACHED, transform: translate });
let translations = new Map<string, string>();
let path = "";
let strategy: Pick<Strategy, "bid">;
let evaluate: ReturnType<typeof evaluatorOf>;

function translate(options: TransformOptions): { code: string } {
  const key = JSON.stringify([options.filename, options.async, options.source]);
  const code = translations.get(key) ?? translator.transform({ ...options, retainLines: true });
  translations.set(key, code);
  return { code };
}

/** Windows PowerShell saves text as UTF-16. */
function sourceOf(bytes: Buffer): string {
  const marked = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
  return new TextDecoder(marked ?? "utf-8").decode(bytes);
}

async function load(file: string, known?: Translations): Promise<HostReply> {
  [path, translations] = [file, new Map(known)];
  // Node's own import would evaluate the module only once.
  const options = { filename: path, async: true, forceTranspile: true };
  const exports = await jiti.evalModule(sourceOf(readFileSync(path)), options);
  const loaded: Partial<Strategy> | null = Object(exports).default ?? exports;
  if (typeof loaded?.bid !== "function") throw new TypeError("its default export must be { name, description, bid }");
  strategy = { bid: loaded.bid.bind(loaded) };
  const text = (field: unknown): string | undefined => (typeof field === "string" ? field : undefined);
  return { name: text(loaded.name), description: text(loaded.description), translations };
}

async function serve(request: HostRequest): Promise<HostReply> {
  if ("load" in request) return load(request.load, request.translations);
  if ("query" in request) return { answers: evaluate(request.query) };
  evaluate = evaluatorOf(applyOwnStrategy(strategy, request.deal));
  return {};
}

/** The stack begins with the message, in which a syntax error has its place. */
function faultOf(error: unknown): HostReply {
  const forwards = (text: string): string => text.replaceAll("\\", "/");
  const stack = forwards(error instanceof Error ? String(error.stack) : "");
  const line = Number.parseInt(stack.split(`${forwards(path)}:`)[1], 10) || undefined;
  const [message] = messageOf(error).trim().split(/\s*\n/);
  return { error: message, line };
}

process.on("message", async (request: HostRequest) => {
  process.send?.(await serve(request).catch(faultOf), undefined, undefined, () => {});
});
