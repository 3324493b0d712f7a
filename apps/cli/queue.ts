import type { Runner } from "#studies/runner.js";
import { counted } from "#support";
import type { StudyJob } from "#tournament/queue/queued-job.js";
import { tidyOnInterruption } from "./auction/interruption.js";
import type { StatusLine } from "./output/status-line.js";

/** Hands a study's jobs to workers, and says how many there are. */
export async function joinQueue<Job extends StudyJob, Result>(
  url: string,
  line: StatusLine,
): Promise<Runner<Job, Result>> {
  const { openQueue } = await import("#tournament/queue/queue-runner.js");
  let last: number | undefined;
  const runner = await openQueue<Job, Result>(url, (count) => {
    if (count === last) return;
    last = count;
    const hint = "No worker is connected. Start one with `candor worker --queue URL`.";
    line.say(count === 0 ? hint : `${counted(count, "worker")} connected.`);
  });
  // Jobs that stayed in Redis would hold up the next study.
  const release = tidyOnInterruption(() => runner.close());
  return { width: runner.width, play: (job) => runner.play(job), close: () => runner.close().finally(release) };
}
