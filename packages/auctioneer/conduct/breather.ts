import { setImmediate } from "node:timers/promises";

const BREATHE_EVERY_MS = 25;

/** For a mechanism's `breathe`: lets a server answer its sockets during long work. */
export function breather(): () => Promise<void> {
  let breathedAt = performance.now();
  return async () => {
    if (performance.now() - breathedAt < BREATHE_EVERY_MS) return;
    await setImmediate();
    breathedAt = performance.now();
  };
}
