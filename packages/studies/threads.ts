import { createRequire } from "node:module";
import { Piscina } from "piscina";

/** Threads that run the default export of the entry `name`. */
export function startThreads<Job, Reply>(name: string, count: number): Piscina<Job, Reply> {
  const filename = createRequire(import.meta.url).resolve(`#dist/${name}.js`);
  const pool = new Piscina<Job, Reply>({ filename, minThreads: count, maxThreads: count });
  // A job's own error rejects that job. What is left for this event is a reply that arrives after closing.
  return pool.on("error", () => {});
}

/** For a thread's entry: what a user's mechanism prints there must keep clear of the result. */
export function printToStandardError(): void {
  globalThis.console = new console.Console(process.stderr);
}
