import { timerMilliseconds } from "#support";

export class Timeout extends Error {}

/** A process may take this much longer to start than to answer. */
export const START_SECONDS = 10;

/** Throws a `Timeout` if `work` takes longer than `seconds`. `failure` is what did not happen, as in "did not start". */
export async function within<Result>(seconds: number, failure: string, work: Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    // If this thread was busy, the answer may be waiting to be read: look once more before giving up.
    const giveUp = () => setImmediate(reject, new Timeout(`${failure} within ${seconds} s`));
    timer = setTimeout(giveUp, timerMilliseconds(seconds));
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}
