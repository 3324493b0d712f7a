import {
  type ClassResult,
  type Classroom,
  type Lesson,
  type Member,
  mechanismsOf,
  nextChoice,
  type Row,
  resultOf,
} from "#classroom";
import { type Bidding, boardOf, type LastAuction, type LecturerView, type SeatView } from "../classroom/views.js";
import { sellsOne } from "../classroom/wording.js";

/** Decides who is shown what of a class. */
export class ClassViews {
  readonly #classroom: Classroom;
  #known?: {
    readonly settled: Lesson["settled"];
    readonly removed: string;
    readonly result: ClassResult;
    readonly rows: Map<string, Row[]>;
  };

  constructor(classroom: Classroom) {
    this.#classroom = classroom;
  }

  forLecturer(joinLink: string, isConnected: (member: Member) => boolean): LecturerView {
    const { lesson, plan, roll, awaited, settlingGroup, problem } = this.#classroom;
    const bidding = this.#bidding();
    const { seats = [], groupSize = 1 } = lesson.open ?? {};
    const [bids, groups] = [seats.filter(({ report }) => report).length, seats.length / groupSize];
    return {
      joinLink,
      presence: [...lesson.members.values()]
        .reverse()
        .map((member) => ({ name: member.name, state: isConnected(member) ? "connected" : "away" })),
      removed: [...lesson.removed],
      moves: [...roll.moves].map(([name, { code }]) => ({ name, code })),
      markets: plan.markets.map(({ offer }) => offer),
      mechanisms: mechanismsOf(plan),
      next: nextChoice(plan, lesson),
      bidding: bidding && { ...bidding, awaited: awaited.toSorted(), bids, groups, settlingGroup, problem },
      board: bidding || lesson.settled.length === 0 ? undefined : boardOf(this.#results().result),
      wasPractice: !!lesson.last?.isPractice,
      isEnded: lesson.isEnded,
    };
  }

  /** For the browser whose secret has the hash `holder`. */
  forSeat(holder: string): SeatView {
    const { lesson, roll } = this.#classroom;
    const { name } = lesson.personOf(holder) ?? {};
    const bare = { rows: [], isRemoved: lesson.removed.has(name ?? ""), isEnded: lesson.isEnded };
    if (name === undefined) {
      const [wanted = "", move] = [...roll.moves].find(([, move]) => move.holder === holder) ?? [];
      return { ...bare, name: wanted, moveCode: move?.code, isUnseated: !move };
    }
    if (!lesson.members.has(name)) return { ...bare, name, hasLeft: !bare.isRemoved };
    const { result, rows } = this.#results();
    const [bidding, seat] = [this.#bidding(), lesson.seatOf(name)];
    const reportedValues = seat?.report && bidding?.offer.items.map((_, item) => seat.report?.[1 << item] ?? 0);
    const standing = result.standings.find((entry) => entry.name === name);
    return {
      ...bare,
      name,
      bidding: bidding && seat && { ...bidding, valuation: seat.valuation, reportedValues },
      rows: rows.get(name) ?? [],
      last: this.#lastAuction(name),
      standing: standing && { ...standing, among: result.standings.length },
      isCalledOff: lesson.isCalledOff,
    };
  }

  #lastAuction(name: string): LastAuction | undefined {
    const { lesson, tracer } = this.#classroom;
    if (!lesson.last) return undefined;
    const { id, number, isPractice, mechanism, offer, seats, missed } = lesson.last;
    const place = seats.findIndex((seat) => seat.name === name);
    const own = place < 0 ? undefined : seats[place];
    const rivals = seats.filter((seat) => seat.group === own?.group && seat !== own);
    return {
      ...{ id, number, isPractice, items: offer.items.map((item) => item.name), isMissed: missed.includes(name) },
      sellsOne: sellsOne(offer),
      row: own && { auction: number, mechanism, ...own },
      rivals: rivals.map(({ robot, bundle, reportedValue, payment }) => ({ robot, bundle, reportedValue, payment })),
      curve: tracer.curves.get(place),
      isTracing: tracer.isTracing,
    };
  }

  #bidding(): Bidding | undefined {
    const { lesson, secondsLeft, isSettling } = this.#classroom;
    if (!lesson.open || lesson.isEnded) return undefined;
    const { id, number, isPractice, robotsShade, settings, market, groupSize } = lesson.open;
    const { mechanism, guarantee, pricing } = settings;
    const terms = {
      id,
      number,
      isPractice,
      robotsShade,
      mechanism,
      guarantee,
      pricing,
      offer: market.offer,
      groupSize,
    };
    return { ...terms, secondsLeft, isSettling };
  }

  /** Worked out once for the whole room. */
  #results() {
    const { lesson } = this.#classroom;
    const [{ settled }, removed] = [lesson, JSON.stringify([...lesson.removed])];
    if (this.#known?.settled === settled && this.#known.removed === removed) return this.#known;
    const result = resultOf(lesson);
    const rows = new Map<string, Row[]>();
    for (const row of result.rows) rows.set(row.name, [...(rows.get(row.name) ?? []), row]);
    this.#known = { settled, removed, result, rows };
    return this.#known;
  }
}
