import { once } from "node:events";
import { fstatSync, rmSync } from "node:fs";
import { connect, createServer, type Server } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { codeOf } from "#support";

/** A process whose launcher was just killed takes a moment to notice. */
const TRIES = 30;
const RETRY_MS = 100;

async function listenAt(address: string): Promise<Server | undefined> {
  const server = createServer((socket) => socket.destroy()).unref();
  try {
    await once(server.listen(address), "listening");
    return server;
  } catch (error) {
    if (codeOf(error) === "EADDRINUSE") return undefined;
    throw error;
  }
}

/** Where a socket is a file, it outlives a killed owner. */
async function removeIfAbandoned(path: string): Promise<void> {
  const probe = connect(path);
  await once(probe, "connect").catch(() => rmSync(path, { force: true }));
  probe.destroy();
}

/**
 * Node cannot lock a file, and a lock file would survive `kill -9`. So the lock is a local socket that is named after
 * the file, which the system frees when its owner dies. Undefined where another process holds it.
 */
export async function lockFile(descriptor: number): Promise<Server | undefined> {
  const { dev, ino } = fstatSync(descriptor, { bigint: true });
  const name = `candor-${dev}-${ino}`;
  const prefixes: Partial<Record<NodeJS.Platform, string>> = { linux: "\0", win32: "\\\\.\\pipe\\" };
  const prefix = prefixes[process.platform];
  const address = prefix ? prefix + name : join(tmpdir(), name);
  for (let tries = 0; tries < TRIES; tries++) {
    const lock = await listenAt(address);
    if (lock) return lock;
    if (!prefix) await removeIfAbandoned(address);
    await setTimeout(RETRY_MS);
  }
  return undefined;
}
