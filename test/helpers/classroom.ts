import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { startCandor } from "./candor.js";

/** A `candor classroom` that is listening, on any free port unless `flags` name one. It stores the class in `cwd`. */
export async function startClass(cwd, flags, env = process.env) {
  const started = startCandor(["classroom", "--port", "0", ...flags], { cwd, env });
  const [link] = await started.printed(/http\S+#operator=\S+(?=\n)/);
  const { host, port } = new URL(link);
  return { ...started, link, port, url: `ws://${host}` };
}

export const readCsv = (path) => parse(readFileSync(path), { bom: true, columns: true });
