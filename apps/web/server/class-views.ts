import { type ClassResult, type Classroom, mechanismsOf, nextChoice, type Row, resultOf } from "#classroom";
import { type Bidding, boardOf, type LecturerView, type SeatView } from "../classroom/views.js";

/** Decides who is shown what of a class. */
export class ClassViews {
  readonly #classroom: Classroom;
  #known?: { readonly key: string; readonly result: ClassResult; readonly rows: Map<string, Row[]> };

  constructor(classroom: Classroom) {
    this.#classroom = classroom;
  }

  forLecturer(joinLink: string, isConnected: (name: string) => boolean): LecturerView {
    const { lesson, plan, awaited, problem } = this.#classroom;
    const bidding = this.#bidding();
    const bids = lesson.open?.seats.filter(({ report }) => report).length ?? 0;
    return {
      joinLink,
      presence: [...lesson.members.keys()]
        .reverse()
        .map((name) => ({ name, state: isConnected(name) ? "connected" : "away" })),
      markets: plan.markets.map(({ offer }) => offer),
      mechanisms: mechanismsOf(plan),
      next: nextChoice(plan, lesson),
      bidding: bidding && { ...bidding, awaited: awaited.toSorted(), bids, problem },
      board: bidding || lesson.settled.length === 0 ? undefined : boardOf(this.#results().result),
      isEnded: lesson.isEnded,
    };
  }

  forSeat(name: string): SeatView {
    const { lesson } = this.#classroom;
    const { result, rows } = this.#results();
    const [bidding, seat, last] = [this.#bidding(), lesson.seatOf(name), lesson.settled.at(-1)];
    const reportedValues = seat?.report && bidding?.offer.items.map((_, item) => seat.report?.[1 << item] ?? 0);
    const standing = result.standings.find((entry) => entry.name === name);
    return {
      name,
      bidding: bidding && seat && { ...bidding, valuation: seat.valuation, reportedValues },
      rows: rows.get(name) ?? [],
      last: last && {
        number: last.number,
        items: last.offer.items.map((item) => item.name),
        isMissed: last.missed.includes(name),
      },
      standing: standing && { ...standing, among: result.standings.length },
      isRemoved: lesson.removed.has(name),
      isEnded: lesson.isEnded,
    };
  }

  #bidding(): Bidding | undefined {
    const { lesson, secondsLeft, isSettling } = this.#classroom;
    if (!lesson.open || lesson.isEnded) return undefined;
    const { id, number, settings, market, groupSize } = lesson.open;
    const { mechanism, guarantee, pricing } = settings;
    return { id, number, mechanism, guarantee, pricing, offer: market.offer, groupSize, secondsLeft, isSettling };
  }

  /** Worked out once for the whole room. */
  #results() {
    const { lesson } = this.#classroom;
    const key = `${lesson.settled.length} ${lesson.removed.size}`;
    if (this.#known?.key === key) return this.#known;
    const result = resultOf(lesson);
    const rows = new Map<string, Row[]>();
    for (const row of result.rows) rows.set(row.name, [...(rows.get(row.name) ?? []), row]);
    this.#known = { key, result, rows };
    return this.#known;
  }
}
