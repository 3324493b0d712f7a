import { setImmediate } from "node:timers/promises";
import { DEFAULT_TIMEOUTS } from "#auctioneer/server/limits.js";
import { isBuiltIn } from "#mechanism/core/settings.js";
import { deriveSeed } from "#random";
import { InputError, messageOf } from "#support";
import { Attendance } from "./attendance.js";
import { Tracer } from "./curves.js";
import type { Entry, OpenAuction } from "./entries.js";
import type { Lesson } from "./lesson.js";
import { type Choice, codeOf, isUnattended, nextChoice, type Plan } from "./plan.js";
import { Roll } from "./roll.js";
import { seatEverybody, seatLatecomer, termsOf } from "./seating.js";
import { settle } from "./settle.js";
import { type Table, withinCap } from "./table.js";

export interface ClassStore {
  readonly lesson: Lesson;
  /** Whoever knows it knows every value and draw. */
  readonly seed: string;
  append(entry: Entry): void;
}

/** Conducts a class. Whatever happens is stored before anybody hears of it. It knows no socket and no page. */
export class Classroom {
  readonly lesson: Lesson;
  readonly plan: Plan;
  /** Resolves when the class has ended, and rejects where it cannot go on. */
  readonly ended: Promise<void>;
  readonly attendance: Attendance;
  readonly roll: Roll;
  readonly tracer = new Tracer(() => this.#advance());
  secondsLeft?: number;
  /** Why the open auction could not be settled. */
  problem?: string;
  readonly #store: ClassStore;
  readonly #watchers = new Set<() => void>();
  #state: "new" | "running" | "stopped" = "new";
  #clock?: NodeJS.Timeout;
  /** Bidding has closed, and the results of `group` are being worked out. */
  #settling?: { readonly work: AbortController; group: number };
  #finish = (): void => {};
  #fail = (_: unknown): void => {};

  constructor(store: ClassStore, plan: Plan, reconnectSeconds = DEFAULT_TIMEOUTS.reconnectSeconds) {
    [this.#store, this.lesson, this.plan] = [store, store.lesson, plan];
    this.attendance = new Attendance(reconnectSeconds, () => this.#advance());
    this.roll = new Roll({
      lesson: store.lesson,
      isSettling: () => this.isSettling,
      record: (entry) => this.#record(entry),
      changed: (arrival) => this.#seat(arrival),
    });
    this.ended = new Promise((resolve, reject) => {
      [this.#finish, this.#fail] = [resolve, reject];
    });
  }

  get isSettling(): boolean {
    return this.#settling !== undefined;
  }

  get settlingGroup(): number | undefined {
    return this.#settling?.group;
  }

  /** Those in the open auction whose bids are awaited. */
  get awaited(): string[] {
    return (this.lesson.open?.seats ?? []).flatMap(({ name = "", report }) => {
      const member = report ? undefined : this.lesson.members.get(name);
      const isAwaited =
        member?.kind === "person" ? this.attendance.isAwaited(member.holder) : !this.roll.gone.has(name);
      return member && isAwaited ? [name] : [];
    });
  }

  watch(watcher: () => void): void {
    this.#watchers.add(watcher);
  }

  /** An auction that a crash cut short gets its whole clock again. */
  begin(): void {
    this.#state = "running";
    if (this.lesson.isEnded) this.#record({ type: "reopened" });
    this.#startClock(this.lesson.open?.seconds);
    this.attendance.opened();
    // A mechanism of one's own may have been mended since.
    if (isBuiltIn(this.lesson.last?.mechanism ?? "")) void this.tracer.trace(this.lesson, { seed: this.#store.seed });
    this.#advance();
  }

  /** Leaves the class as a crash would, to be resumed. */
  stop(): void {
    this.#state = "stopped";
    clearInterval(this.#clock);
    this.#stopWork();
  }

  end(): void {
    this.#record({ type: "ended" });
    this.stop();
    this.#finish();
    this.#advance();
  }

  open(choice: Choice): void {
    const { open, settled, openings, isEnded } = this.lesson;
    const { seed } = this.#store;
    const names = this.#seatable();
    if (open || isEnded) throw new InputError(isEnded ? "The class is over." : "An auction is open already.");
    if (names.length === 0) throw new InputError("Nobody is here to bid.");
    const id = deriveSeed(seed, "auction", openings).slice(0, 16);
    const terms = { id, number: settled.length + 1, ...termsOf(this.plan, choice) };
    this.#record({ type: "opened", ...terms, seats: seatEverybody(names, terms, seed) });
    this.attendance.opened();
    this.setClock(choice.seconds);
  }

  /** Returns false where it comes too late. A second report replaces the first. */
  report(name: string, id: string, table: Table): boolean {
    const auction = this.#biddable();
    if (auction?.id !== id || !this.lesson.seatOf(name)) return false;
    const { items, cap } = auction.market.offer;
    if (table.length !== 2 ** items.length) throw new InputError("A report needs one value for each bundle.");
    this.#record({ type: "reported", name, report: withinCap(table, cap) });
    this.attendance.bid(this.lesson.everybody.get(name)?.holder);
    this.#advance();
    return true;
  }

  setClock(seconds: number | undefined): void {
    this.#startClock(seconds);
    this.#advance();
  }

  async closeBidding(): Promise<void> {
    const auction = this.#biddable();
    if (!auction) return;
    this.#stopWork();
    const settling = { work: new AbortController(), group: 1 };
    const { signal } = settling.work;
    const means = { seed: this.#store.seed, own: codeOf(this.plan, auction.settings.mechanism) };
    [this.#settling, this.problem] = [settling, undefined];
    this.setClock(undefined);
    try {
      // A curve that was just stopped may still end the process of its mechanism, which must not take this run along.
      await setImmediate();
      const settlement = await settle(auction, { ...means, signal }, (group) => Object.assign(settling, { group }));
      signal.throwIfAborted();
      this.#record({ type: "settled", ...settlement });
      const { last, everybody } = this.lesson;
      for (const name of last?.missed ?? []) this.attendance.missed(everybody.get(name)?.holder);
      if (this.#state !== "stopped") void this.tracer.trace(this.lesson, means);
    } catch (error) {
      if (signal.aborted) return;
      this.problem = messageOf(error);
      if (isUnattended(this.plan)) this.#abort(error);
    }
    this.#settling = undefined;
    this.#advance();
  }

  /** It does not wait for a mechanism that is running, which may never return. */
  callOff(): void {
    if (!this.lesson.open) return;
    this.#stopWork();
    this.#record({ type: "called-off" });
    this.problem = undefined;
    this.setClock(undefined);
  }

  #stopWork(): void {
    this.#settling?.work.abort();
    this.#settling = undefined;
    this.tracer.stop();
  }

  #seat(name?: string): void {
    const auction = this.#biddable();
    const needsSeat = auction && name !== undefined && !this.lesson.seatOf(name) && !this.roll.gone.has(name);
    if (needsSeat) this.#record(seatLatecomer(name, auction, this.#store.seed));
    this.#advance();
  }

  #biddable(): OpenAuction | undefined {
    return this.isSettling || this.#state === "stopped" ? undefined : this.lesson.open;
  }

  #seatable(): string[] {
    return [...this.lesson.members.keys()].filter((name) => !this.roll.gone.has(name));
  }

  #startClock(seconds: number | undefined): void {
    clearInterval(this.#clock);
    this.secondsLeft = this.#biddable() && seconds;
    if (this.secondsLeft === undefined) return;
    let left = this.secondsLeft;
    this.#clock = setInterval(() => {
      this.secondsLeft = --left;
      if (left > 0) this.#advance();
      else void this.closeBidding();
    }, 1000);
  }

  #abort(error: unknown): void {
    this.stop();
    this.#fail(error);
  }

  #record(entry: Entry): void {
    if (this.#state === "stopped") return;
    try {
      this.#store.append(entry);
      this.lesson.apply(entry);
    } catch (error) {
      this.#abort(error);
    }
  }

  /** Tells the watchers, and takes the step that needs no lecturer, if one is due. */
  #advance(): void {
    for (const watcher of this.#watchers) watcher();
    if (this.#state !== "running" || this.isSettling || this.problem) return;
    const { open, settled, openings } = this.lesson;
    const { expect = Number.POSITIVE_INFINITY, auctions = Number.POSITIVE_INFINITY } = this.plan;
    const present = this.#seatable().length;
    if (openings > 0 && present === 0 && isUnattended(this.plan) && settled.length < auctions) {
      this.#abort(new Error("Every bidder has left. The same command goes on with the class."));
    } else if (open) {
      if (this.awaited.length === 0 && open.seats.some(({ report }) => report)) void this.closeBidding();
    } else if (settled.length >= auctions) {
      if (!this.tracer.isTracing) this.end();
    } else if (openings === 0 ? present >= expect : isUnattended(this.plan))
      this.open(nextChoice(this.plan, this.lesson));
  }
}
