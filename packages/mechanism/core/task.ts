/**
 * Work that needs answers. `yield` waits for the end of the round, when every query put to the batcher so far has
 * been answered. Tasks advance in a fixed order, so no result depends on the order in which answers arrive.
 */
export type Task<Result> = Generator<void, Result, void>;

/** Runs tasks side by side, at most `width` at a time, so that they share their round trips. */
export function* together<Result>(tasks: readonly Task<Result>[], width = tasks.length): Task<Result[]> {
  const results = new Array<Result>(tasks.length);
  const advance = (index: number): boolean => {
    const step = tasks[index].next();
    if (step.done) results[index] = step.value;
    return !step.done;
  };
  let waiting: number[] = [];
  for (let next = 0; ; ) {
    waiting = waiting.filter(advance);
    for (; next < tasks.length && waiting.length < width; next++) if (advance(next)) waiting.push(next);
    if (waiting.length === 0) return results;
    yield;
  }
}

export function both<First, Second>(first: Task<First>, second: Task<Second>): Task<[First, Second]> {
  return together<First | Second>([first, second]) as Task<[First, Second]>;
}
