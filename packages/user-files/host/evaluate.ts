import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { createJiti, type ModuleCache, type TransformOptions } from "jiti";
import type { Translations } from "../messages.js";
import { sourceOf } from "../source.js";

type Import = (id: string, options?: object) => Promise<unknown>;

const UNCACHED = { moduleCache: false, fsCache: false };
const IMPORT_AFRESH = Symbol.for("candor.importAfresh");
/** jiti leaves JavaScript modules to Node, which evaluates each only once. This sends a module's imports to us. */
const REDIRECT = `jitiImport = globalThis[Symbol.for("${IMPORT_AFRESH.description}")](jitiImport, jitiESMResolve, require);`;

const translator = createJiti(import.meta.url, UNCACHED);
const jiti = createJiti(import.meta.url, { ...UNCACHED, transform: translate });
const required = createRequire(import.meta.url).cache;
const isUsers = (path: string): boolean => !/[\\/]node_modules[\\/]|\.node$/.test(path);

/** Node's globals, and those that installed packages set as they load. */
const lastingGlobals = new Set(Object.keys(globalThis));
let translations = new Map<string, string>();
let modules: ModuleCache = {};

function translate(options: TransformOptions): { code: string } {
  const key = JSON.stringify([options.filename, options.async, options.source]);
  const code = translations.get(key) ?? translator.transform({ ...options, retainLines: true });
  translations.set(key, code);
  return { code: code.replace(/^("use strict";)?/, `$&${REDIRECT}`) };
}

async function evaluateModule(filename: string): Promise<unknown> {
  return jiti.evalModule(sourceOf(filename), { filename, async: true, forceTranspile: true, cache: modules });
}

async function importPackage(importing: Import, id: string, options?: object): Promise<unknown> {
  const before = new Set(Object.keys(globalThis));
  const exports = await importing(id, options);
  for (const name of Object.keys(globalThis)) if (!before.has(name)) lastingGlobals.add(name);
  return exports;
}

function importAfresh(importing: Import, resolve: (id: string) => string, require: (id: string) => unknown): Import {
  return async (id, options) => {
    const path = /^(\.|\/|file:)/.test(id) && fileURLToPath(resolve(id));
    if (!path || !isUsers(path)) return importPackage(importing, id, options);
    const isModule = /^\s*(import|export)\b/m.test(sourceOf(path));
    return isModule && !modules[path] ? evaluateModule(path) : require(path);
  };
}
Object.assign(globalThis, { [IMPORT_AFRESH]: importAfresh });

/** Runs a file and its helpers as if for the first time. Installed packages stay as they are. */
export async function evaluate(path: string, known?: Translations) {
  [translations, modules] = [new Map(known), {}];
  for (const file of Object.keys(required).filter(isUsers)) delete required[file];
  for (const name of Object.keys(globalThis)) if (!lastingGlobals.has(name)) Reflect.deleteProperty(globalThis, name);
  const exports = Object(await evaluateModule(path));
  const helpers = Object.keys({ ...modules, ...required }).filter((file) => isUsers(file) && file !== path);
  const exported: Record<string, unknown> = Object(exports.default ?? exports);
  return { exported, helpers, translations };
}
