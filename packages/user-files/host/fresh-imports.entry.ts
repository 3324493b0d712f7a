// Node evaluates a module once for each URL. These hooks give a user's helpers a new URL for each evaluation.
import type { ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { isInstalled } from "./installed.js";

let host: { readonly evaluations: Int32Array; readonly helpers: MessagePort };

export function initialize(data: typeof host): void {
  host = data;
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  const resolved = await next(specifier, context);
  const url = new URL(resolved.url);
  if (url.protocol !== "file:" || isInstalled(url.pathname)) return resolved;
  host.helpers.postMessage(fileURLToPath(url));
  if (host.evaluations[0] > 1) url.searchParams.set("evaluation", String(host.evaluations[0]));
  return { ...resolved, url: url.href };
};
