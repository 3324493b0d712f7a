import { existsSync } from "node:fs";
import { createRequire, register } from "node:module";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { createJiti, type ModuleCache, type TransformOptions } from "jiti";
import type { Translations } from "../messages.js";
import { sourceOf } from "../source.js";
import { isInstalled } from "./installed.js";

/** Node never frees a module, so a process that has evaluated so many helpers makes way for a new one. */
const MOST_HELPERS = 1000;
const UNCACHED = { moduleCache: false, fsCache: false };

const translator = createJiti(import.meta.url, UNCACHED);
const jiti = createJiti(import.meta.url, { ...UNCACHED, transform: translate });
const required = createRequire(import.meta.url).cache;
const evaluations = new Int32Array(new SharedArrayBuffer(4));
const { port1: imported, port2 } = new MessageChannel();
let translations = new Map<string, string>();
let isSpent = false;

function translate(options: TransformOptions): { code: string } {
  const key = JSON.stringify([options.filename, options.async, options.source]);
  const code = translations.get(key) ?? translator.transform({ ...options, retainLines: true });
  translations.set(key, code);
  return { code };
}

function* importedFiles(): Generator<string> {
  for (let got = receiveMessageOnPort(imported); got; got = receiveMessageOnPort(imported)) yield got.message;
}

/** Runs a file and its helpers as if for the first time, or throws if only a new process can. */
export async function evaluate(path: string, known?: Translations) {
  if (isSpent) throw new Error("it needs a new process");
  const source = sourceOf(path);
  // The hooks cost a thread, which most strategies can do without.
  if (evaluations[0]++ === 0 && /\b(import|require)\b/.test(source)) {
    register("./fresh-imports.js", import.meta.url, { data: { evaluations, helpers: port2 }, transferList: [port2] });
  }
  translations = new Map(known);
  for (const file of Object.keys(required)) if (!isInstalled(file)) delete required[file];
  const cache: ModuleCache = {};
  const exports = Object(await jiti.evalModule(source, { filename: path, async: true, forceTranspile: true, cache }));
  const files = new Set([...Object.keys({ ...cache, ...required }), ...importedFiles()]);
  const helpers = [...files].filter((file) => !isInstalled(file) && file !== path && existsSync(file));
  const usesGlobals = [source, ...helpers.map(sourceOf)].some((text) => /globalThis|\bglobal[.[]/.test(text));
  isSpent = usesGlobals || evaluations[0] * helpers.length > MOST_HELPERS;
  const exported: Record<string, unknown> = Object(exports.default ?? exports);
  return { exported, helpers, translations };
}
