import { createRequire } from "node:module";
import { delimiter, join } from "node:path";

/** A PYTHONPATH on which `candor_bidder` is found with no install. */
export function pythonPath(): string {
  const client = join(createRequire(import.meta.url).resolve("#dist/candor.js"), "../../clients/python");
  return [client, process.env.PYTHONPATH].filter(Boolean).join(delimiter);
}
