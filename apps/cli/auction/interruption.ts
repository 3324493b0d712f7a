const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Puts off the end by a signal until `tidy` is done, or a second signal comes. Returns the way to undo that. */
export function tidyOnInterruption(tidy: () => Promise<void>): () => void {
  const release = (): void => {
    for (const signal of STOP_SIGNALS) process.off(signal, dieOf);
  };
  // Ending by the signal itself tells a shell that we were interrupted.
  const dieOf = (signal: NodeJS.Signals): void => {
    release();
    void tidy().finally(() => process.kill(process.pid, signal));
  };
  for (const signal of STOP_SIGNALS) process.on(signal, dieOf);
  return release;
}

/** Resolves at the first signal to stop. A second has its usual effect. */
export function interrupted(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
  });
}

/** For a dashboard that outlasts its auction: Ctrl-C is then the ordinary way to end. */
export function servingUntilInterrupted(): Promise<void> {
  const stopped = interrupted();
  console.error("The dashboard stays open. Press Ctrl-C to end.");
  return stopped;
}
