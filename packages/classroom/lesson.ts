import type { Entry, Member, OpenAuction, Seat, SettledAuction, Settlement, Terms } from "./entries.js";
import { plainForm } from "./names.js";

/** All that has happened in a class. It changes only by entries, so that a stored class resumes as it was. */
export class Lesson {
  /** Those who left or were removed too. They keep their names. */
  readonly everybody = new Map<string, Member>();
  readonly members = new Map<string, Member>();
  readonly removed = new Set<string>();
  /** The auctions that count. Replaced on each change, and never altered. */
  settled: readonly SettledAuction[] = [];
  open?: OpenAuction;
  /** Those of the last auction to be opened, whatever became of it. */
  latest?: Terms;
  /** The last auction that was held, which may be a practice. */
  last?: SettledAuction;
  /** The same auction, as it was dealt. */
  lastHeld?: OpenAuction;
  /** Those that were called off count too. */
  openings = 0;
  isEnded = false;
  #seats = new Map<string | undefined, Seat>();
  readonly #namesByPlainForm = new Map<string, string>();

  /** The last auction to be opened was called off. */
  get isCalledOff(): boolean {
    return !this.open && this.latest?.id !== this.last?.id;
  }

  /** In the open auction. */
  seatOf(name: string): Seat | undefined {
    return this.open && this.#seats.get(name);
  }

  /** Whoever has that name, however it is spelt. */
  namesake(name: string): Member | undefined {
    return this.everybody.get(name) ?? this.everybody.get(this.#namesByPlainForm.get(plainForm(name)) ?? "");
  }

  /** Whoever bids from the browser whose secret has that hash. */
  personOf(holder: string | undefined): Member | undefined {
    for (const one of this.everybody.values()) if (one.kind === "person" && one.holder === holder) return one;
    return undefined;
  }

  apply(entry: Entry): void {
    switch (entry.type) {
      case "joined":
        this.#enrol({ name: entry.name, kind: entry.kind, holder: entry.holder });
        break;
      case "renamed":
        this.#rename(entry.name, entry.to);
        break;
      case "left":
        this.members.delete(entry.name);
        break;
      case "removed":
        this.members.delete(entry.name);
        this.removed.add(entry.name);
        Object.assign(this.seatOf(entry.name) ?? {}, { name: undefined, report: undefined });
        this.#seats.delete(entry.name);
        break;
      case "restored":
        this.removed.delete(entry.name);
        this.#enrol(this.#memberCalled(entry.name));
        break;
      case "opened":
        [this.open, this.latest] = [entry, entry];
        this.openings++;
        this.#indexSeats();
        break;
      case "seated": {
        const { seats } = this.#openAuction();
        seats.push(...entry.group.map((valuation) => ({ valuation })));
        seats[entry.seat].name = entry.name;
        this.#seats.set(entry.name, seats[entry.seat]);
        break;
      }
      case "reported":
        Object.assign(this.seatOf(entry.name) ?? {}, { report: entry.report });
        break;
      case "settled":
        this.#settle(entry);
        break;
      case "called-off":
        this.open = undefined;
        break;
      case "ended":
      case "reopened":
        this.isEnded = entry.type === "ended";
        break;
      default:
        throw new Error("an entry is of an unknown type");
    }
  }

  #openAuction(): OpenAuction {
    if (this.open) return this.open;
    throw new Error("an entry speaks of an auction that is not open");
  }

  #memberCalled(name: string): Member {
    const member = this.everybody.get(name);
    if (member) return member;
    throw new Error("an entry speaks of somebody who has not joined");
  }

  #indexSeats(): void {
    this.#seats = new Map(this.open?.seats.map((seat) => [seat.name, seat]));
  }

  #enrol(member: Member): void {
    this.everybody.set(member.name, member);
    if (!this.removed.has(member.name)) this.members.set(member.name, member);
    this.#namesByPlainForm.set(plainForm(member.name), member.name);
  }

  /** Past results follow, so that a person has one name in every table. */
  #rename(from: string, to: string): void {
    const member = this.#memberCalled(from);
    for (const names of [this.everybody, this.members]) names.delete(from);
    this.#namesByPlainForm.delete(plainForm(from));
    if (this.removed.delete(from)) this.removed.add(to);
    this.#enrol({ ...member, name: to });
    const renamed = (auction: SettledAuction): SettledAuction => ({
      ...auction,
      seats: auction.seats.map((seat) => (seat.name === from ? { ...seat, name: to } : seat)),
      missed: auction.missed.map((name) => (name === from ? to : name)),
    });
    [this.settled, this.last] = [this.settled.map(renamed), this.last && renamed(this.last)];
    Object.assign(this.seatOf(from) ?? {}, { name: to });
    this.#indexSeats();
  }

  #settle({ seats, bestWelfare }: Settlement): void {
    [this.lastHeld, this.open] = [this.#openAuction(), undefined];
    const { id, number, isPractice, settings, market, seats: dealt } = this.lastHeld;
    const missed = dealt.flatMap(({ name, report }) => (name === undefined || report ? [] : [name]));
    const { mechanism } = settings;
    this.last = { id, number, isPractice, mechanism, offer: market.offer, seats, bestWelfare, missed };
    if (!isPractice) this.settled = [...this.settled, this.last];
  }
}
