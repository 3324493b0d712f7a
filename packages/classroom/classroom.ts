import { isSameHash } from "#auctioneer";
import { resolveSettings, settingsAmong } from "#mechanism";
import { checkCapacity } from "#mechanism/capacity.js";
import { ProtocolError } from "#protocol";
import { deriveSeed } from "#random";
import { InputError, LIMITS, messageOf, quote } from "#support";
import type { Entry, Lesson, Member, OpenAuction } from "./lesson.js";
import { type Choice, codeOf, isUnattended, mechanismsOf, nextChoice, type Plan } from "./plan.js";
import { seatEverybody, seatLatecomer } from "./seating.js";
import { isRobotName, settle } from "./settle.js";
import { type Table, withinCap } from "./table.js";

export const REMOVAL = new ProtocolError("lobby-closed", "the lecturer has removed that name from the class");

export interface ClassStore {
  readonly lesson: Lesson;
  /** Whoever knows it knows every value and draw. */
  readonly seed: string;
  append(entry: Entry): void;
}

/** Refuses rules that the mechanism would refuse only after everybody had bid. */
export function termsOf(plan: Plan, { mechanism, market: position, groupSize }: Choice) {
  const market = plan.markets.at(position);
  if (!market) throw new InputError("There is no such market.");
  if (!mechanismsOf(plan).includes(mechanism)) throw new InputError(`This class has no mechanism ${quote(mechanism)}.`);
  const settings = resolveSettings(
    settingsAmong(mechanismsOf(plan), codeOf(plan, mechanism) ?? mechanism, plan.settings),
    groupSize,
  );
  checkCapacity(settings, groupSize, market.offer.items.length);
  return { settings, market, groupSize };
}

/** Conducts a class. Whatever happens is stored before anybody hears of it. It knows no socket and no page. */
export class Classroom {
  readonly lesson: Lesson;
  readonly plan: Plan;
  /** Resolves when the class has ended, and rejects where it cannot go on. */
  readonly ended: Promise<void>;
  secondsLeft?: number;
  /** Bidding has closed, and the results are being worked out. */
  isSettling = false;
  /** Why the open auction could not be settled. */
  problem?: string;
  readonly #store: ClassStore;
  readonly #watchers = new Set<() => void>();
  /** Programs that nobody waits for. */
  readonly #gone = new Set<string>();
  #state: "new" | "running" | "stopped" = "new";
  #clock?: NodeJS.Timeout;
  #finish = (): void => {};
  #fail = (_: unknown): void => {};

  constructor(store: ClassStore, plan: Plan) {
    [this.#store, this.lesson, this.plan] = [store, store.lesson, plan];
    this.ended = new Promise((resolve, reject) => {
      [this.#finish, this.#fail] = [resolve, reject];
    });
  }

  /** Those in the open auction whose bids are awaited. */
  get awaited(): string[] {
    const seats = this.lesson.open?.seats ?? [];
    return seats.flatMap(({ name, report }) => (name === undefined || report || this.#gone.has(name) ? [] : [name]));
  }

  watch(watcher: () => void): void {
    this.#watchers.add(watcher);
  }

  /** An auction that a crash cut short gets its whole clock again. */
  begin(): void {
    this.#state = "running";
    if (this.lesson.isEnded) this.#record({ type: "reopened" });
    this.#startClock(this.lesson.open?.seconds);
    this.#advance();
  }

  /** Leaves the class as a crash would, to be resumed. */
  stop(): void {
    this.#state = "stopped";
    clearInterval(this.#clock);
  }

  end(): void {
    this.#record({ type: "ended" });
    this.stop();
    this.#finish();
    this.#advance();
  }

  /** For a newcomer or a return. `isProven` says that a personal token vouches for the name. */
  join(member: Member, isProven = false): void {
    const { name, kind, holder = "" } = member;
    const { members, removed, isEnded } = this.lesson;
    const known = members.get(name);
    const isSame = known?.kind === kind && isSameHash(known.holder ?? "", holder);
    const isFree = known ? isProven || (kind === "program" && this.#gone.has(name)) : !isRobotName(name);
    if (removed.has(name)) throw REMOVAL;
    if (!isSame && !isFree) throw new ProtocolError("name-taken", `the name ${quote(name)} belongs to another bidder`);
    if ((isEnded && !isSame) || (!known && members.size >= LIMITS.bidders)) {
      throw new ProtocolError("lobby-closed", `the class is ${isEnded ? "over" : "full"}`);
    }
    if (!isSame) this.#record({ type: "joined", ...member });
    this.#gone.delete(name);
    const auction = this.#biddable();
    if (auction && !this.lesson.seatOf(name)) this.#record(seatLatecomer(name, auction, this.#store.seed));
    this.#advance();
  }

  /** A program that has failed or stayed away gets no seat until it joins again. */
  giveUpOn(name: string): void {
    if (this.lesson.members.get(name)?.kind === "program") this.#gone.add(name);
    this.#advance();
  }

  remove(name: string): void {
    if (this.lesson.members.has(name)) this.#record({ type: "removed", name });
    this.#advance();
  }

  open(choice: Choice): void {
    const { open, settled, openings, isEnded } = this.lesson;
    const { seed } = this.#store;
    const names = this.#seatable();
    if (open || isEnded) throw new InputError(isEnded ? "The class is over." : "An auction is open already.");
    if (names.length === 0) throw new InputError("Nobody is here to bid.");
    const id = deriveSeed(seed, "auction", openings).slice(0, 16);
    const terms = { id, number: settled.length + 1, ...termsOf(this.plan, choice), seconds: choice.seconds };
    this.#record({ type: "opened", ...terms, seats: seatEverybody(names, terms, seed) });
    this.setClock(choice.seconds);
  }

  /** Returns false where it comes too late. A second report replaces the first. */
  report(name: string, id: string, table: Table): boolean {
    const auction = this.#biddable();
    if (auction?.id !== id || !this.lesson.seatOf(name)) return false;
    const { items, cap } = auction.market.offer;
    if (table.length !== 2 ** items.length) throw new InputError("A report needs one value for each bundle.");
    this.#record({ type: "reported", name, report: withinCap(table, cap) });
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
    [this.isSettling, this.problem] = [true, undefined];
    this.setClock(undefined);
    try {
      const own = codeOf(this.plan, auction.settings.mechanism);
      this.#record({ type: "settled", ...(await settle(auction, this.#store.seed, own)) });
    } catch (error) {
      this.problem = messageOf(error);
      if (isUnattended(this.plan)) this.#abort(error);
    }
    this.isSettling = false;
    this.#advance();
  }

  callOff(): void {
    if (this.#biddable()) this.#record({ type: "called-off" });
    this.problem = undefined;
    this.setClock(undefined);
  }

  #biddable(): OpenAuction | undefined {
    return this.isSettling || this.#state === "stopped" ? undefined : this.lesson.open;
  }

  #seatable(): string[] {
    return [...this.lesson.members.keys()].filter((name) => !this.#gone.has(name));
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
    } else if (settled.length >= auctions) this.end();
    else if (openings === 0 ? present >= expect : isUnattended(this.plan))
      this.open(nextChoice(this.plan, this.lesson));
  }
}
