import { createRequire } from "node:module";
import { delimiter, join } from "node:path";

const SECRETS = { CANDOR_TOKEN: undefined, CANDOR_SECRET: undefined, CANDOR_QUEUE: undefined };

/** For a user's code: our environment without our secrets, in which Python finds `candor_bidder` with no install. */
export function userEnvironment(): NodeJS.ProcessEnv {
  const client = join(createRequire(import.meta.url).resolve("#dist/candor.js"), "../../clients/python");
  return { ...process.env, ...SECRETS, PYTHONPATH: [client, process.env.PYTHONPATH].filter(Boolean).join(delimiter) };
}
