import { counted, printable } from "#support";
import { startWorker } from "#tournament/queue/worker.js";
import { interrupted } from "../auction/interruption.js";
import { StatusLine } from "../output/status-line.js";

interface Options {
  readonly queue: string;
  readonly workers?: number;
  readonly allowEntrants?: boolean;
}

export async function work({ queue, workers, allowEntrants }: Options): Promise<void> {
  const line = new StatusLine();
  const tally = (): string => `Played ${counted(played, "match", "matches")}.`;
  let played = 0;
  let lastError = "";
  const worker = await startWorker(queue, {
    threads: workers,
    allowEntrants,
    onPlayed(matches) {
      played += matches;
      lastError = "";
      line.update(tally);
    },
    onError({ message }) {
      if (message !== lastError) line.say(`Cannot play: ${printable(message)}`);
      lastError = message;
    },
  });
  // The first signal lets the series under way finish.
  const stopped = interrupted();
  line.say(`Waiting for matches from ${worker.address}, with ${counted(worker.threads, "thread")}.`);
  await stopped;
  await worker.close();
  line.say(tally());
}
