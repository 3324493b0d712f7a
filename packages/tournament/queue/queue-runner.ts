import { Queue, QueueEvents } from "bullmq";
import { nanoid } from "nanoid";
import { within } from "#bidder/within.js";
import type { Reply, Runner } from "#studies/runner.js";
import { messageOf, printable } from "#support";
import { type Connection, connect } from "./connection.js";
import { DATA_LOST, QUEUE_NAME, QUEUE_OPTIONS, type QueuedJob, type StudyJob, studyFieldOf } from "./queued-job.js";

/** Enough for a few hundred cores, and little to waste if the tournament is killed. */
const JOBS_QUEUED = 256;
const CHECK_MS = 2000;
const SILENCE_SECONDS = 30;
const TIDY_SECONDS = 5;
/** A stored study is renewed at each check, so only that of a killed process expires, which frees its workers. */
const KEPT_SECONDS = 30;
/** A Redis that loses one job so often cannot hold the queue. */
const MOST_LOSSES = 3;

interface Waiter<Result> {
  readonly job: StudyJob;
  readonly losses: number;
  /** It was not in Redis at the last check. */
  isMissing?: boolean;
  resolve(reply: Reply<Result>): void;
  reject(error: Error): void;
}

class QueueRunner<Result> implements Runner<StudyJob, Result> {
  readonly width = JOBS_QUEUED;
  readonly #connection: Connection;
  readonly #queue: Queue<QueuedJob>;
  readonly #events: QueueEvents<Reply<Result>>;
  readonly #waiting = new Map<string, Waiter<Result>>();
  readonly #stored = new Map<object, string>();
  readonly #watch: NodeJS.Timeout;
  #failure?: Error;
  #closed?: Promise<void>;

  /** Events are read from `lastEventId` on, so none is missed while their connection is being made. */
  constructor(connection: Connection, lastEventId: string, onWorkers: (count: number) => void) {
    const options = { ...QUEUE_OPTIONS, connection: connection.redis };
    this.#connection = connection;
    this.#queue = new Queue(QUEUE_NAME, options);
    this.#events = new QueueEvents(QUEUE_NAME, { ...options, lastEventId });
    this.#queue.on("error", this.#fail);
    this.#events.on("error", this.#fail);
    connection.redis.on("end", () => this.#fail("the connection closed"));
    this.#events.on("completed", ({ jobId, returnvalue }) => this.#take(jobId)?.resolve(returnvalue));
    this.#events.on("failed", ({ jobId, failedReason }) => {
      if (failedReason !== DATA_LOST)
        this.#take(jobId)?.reject(new Error(`A worker failed: ${printable(failedReason)}`));
    });
    let isChecking = false;
    this.#watch = setInterval(async () => {
      if (isChecking) return;
      isChecking = true;
      await within(SILENCE_SECONDS, "no reply", this.#restoreLosses()).catch(this.#fail);
      isChecking = false;
      // The count is only a courtesy, and needs CLIENT LIST.
      this.#countWorkers().then(onWorkers, () => {});
    }, CHECK_MS);
  }

  play(job: StudyJob): Promise<Reply<Result>> {
    if (this.#failure) return Promise.reject(this.#failure);
    return new Promise((resolve, reject) => this.#add({ job, losses: 0, resolve, reject }));
  }

  close(): Promise<void> {
    this.#closed ??= this.#close();
    return this.#closed;
  }

  async #close(): Promise<void> {
    const { redis } = this.#connection;
    clearInterval(this.#watch);
    // Forgotten first, so that a job that ends meanwhile is not followed by another.
    const unfinished = [...this.#waiting.keys()];
    this.#waiting.clear();
    if (redis.status === "ready") {
      const removals = unfinished.map(async (jobId) => {
        // A full Redis lets no worker finish a job, so even one that is held is taken away.
        if (this.#failure) await redis.del(this.#queue.toKey(`${jobId}:lock`));
        await this.#queue.remove(jobId);
      });
      const tidied = Promise.allSettled(removals).then(() => redis.del(...this.#stored.values()));
      await within(TIDY_SECONDS, "no reply", tidied).catch(() => {});
    }
    redis.disconnect();
    await Promise.allSettled([this.#events.close(), this.#queue.close()]);
  }

  #add(waiter: Waiter<Result>): void {
    const jobId = `series-${nanoid()}`;
    const { job } = waiter;
    const study = "experiment" in job ? job.experiment : job.tournament;
    const data: QueuedJob = Object({ ...job, [studyFieldOf(job)]: this.#stored.get(study) ?? this.#store(study) });
    this.#waiting.set(jobId, waiter);
    this.#queue.add("series", data, { jobId, removeOnComplete: true, removeOnFail: true }).catch(this.#fail);
  }

  /** The jobs follow on the same connection, so they cannot arrive before it. */
  #store(study: object, key = this.#queue.toKey(`tournament:${nanoid()}`)): string {
    this.#stored.set(study, key);
    this.#connection.redis.set(key, JSON.stringify(study), "EX", KEPT_SECONDS).catch(this.#fail);
    return key;
  }

  /** A flush, a failover or an eviction can take jobs from a Redis that stays up, and nothing announces that. */
  async #restoreLosses(): Promise<void> {
    for (const [study, key] of this.#stored) {
      const isKept = await this.#connection.redis.expire(key, KEPT_SECONDS);
      if (!isKept && !this.#closed) this.#store(study, key);
    }
    const present = new Set(await this.#queue.getRanges(["waiting", "active"], 0, -1));
    for (const [jobId, waiter] of [...this.#waiting]) {
      // Once is no loss: the news that it has ended may be on its way.
      const isLost = waiter.isMissing && !present.has(jobId);
      waiter.isMissing = !present.has(jobId);
      if (!isLost || this.#failure) continue;
      if (waiter.losses === MOST_LOSSES) {
        throw new Error('it keeps losing jobs. Give it more memory, and set its maxmemory-policy to "noeviction".');
      }
      this.#waiting.delete(jobId);
      this.#queue.remove(jobId).catch(this.#fail);
      this.#add({ ...waiter, losses: waiter.losses + 1, isMissing: false });
    }
  }

  /** Redis lists the clients of all its databases. */
  async #countWorkers(): Promise<number> {
    const own = String(this.#connection.redis.options.db ?? 0);
    const workers = await this.#queue.getWorkers();
    return workers.filter(({ db = own }) => db === own).length;
  }

  #take(jobId: string): Waiter<Result> | undefined {
    const waiter = this.#waiting.get(jobId);
    this.#waiting.delete(jobId);
    return waiter;
  }

  readonly #fail = (error: unknown): void => {
    const { address } = this.#connection;
    const cause = messageOf(error);
    this.#failure ??= new Error(
      /\bOOM\b/.test(cause)
        ? `Redis at ${address} is full. Raise its maxmemory.`
        : `Lost Redis at ${address}: ${printable(cause)}`,
    );
    for (const { reject } of this.#waiting.values()) reject(this.#failure);
  };
}

/** Hands jobs to `candor worker` processes. `onWorkers` is told their number every few seconds, if Redis tells. */
export async function openQueue<Job extends StudyJob, Result>(
  url: string,
  onWorkers: (count: number) => void,
): Promise<Runner<Job, Result>> {
  const connection = await connect(url, false);
  const [seconds] = await connection.redis.time().catch((error) => {
    connection.redis.disconnect();
    throw new Error(`Cannot use Redis at ${connection.address}: ${printable(messageOf(error))}`);
  });
  return new QueueRunner<Result>(connection, `${seconds}000-0`, onWorkers);
}
