import type { AuctionServer, RemoteBidder } from "#auctioneer";
import { tableQuery } from "#mechanism/core/value-table.js";
import type { Start } from "#protocol";
import { indices, timerMilliseconds } from "#support";
import type { Classroom } from "./classroom.js";
import type { OpenAuction, Seat } from "./entries.js";
import { REMOVAL } from "./roll.js";

/** What one connection has been told. */
interface Progress {
  started?: string;
  finished?: string;
  isAnswering?: boolean;
}

function startOf({ id, market, settings, groupSize }: OpenAuction, { valuation }: Seat): Start {
  const { items } = market.offer;
  return { auction: id, items, settings, valuation: JSON.stringify(valuation), opponents: groupSize - 1 };
}

/** The members that speak the protocol. Each auction deals them a valuation, and asks them about every bundle. */
export class Programs {
  readonly #classroom: Classroom;
  readonly #lobby: AuctionServer["lobby"];
  readonly #reconnectSeconds: number;
  readonly #progress = new WeakMap<RemoteBidder, Progress>();
  readonly #absences = new Map<string, NodeJS.Timeout>();
  #isDismissed = false;

  constructor(classroom: Classroom, { lobby }: AuctionServer, reconnectSeconds: number) {
    [this.#classroom, this.#lobby, this.#reconnectSeconds] = [classroom, lobby, reconnectSeconds];
    for (const { name, kind } of classroom.lesson.members.values()) if (kind === "program") this.#waitFor(name);
    lobby.watch((bidder) => bidder && this.#notice(bidder));
    classroom.watch(() => {
      for (const bidder of lobby.bidders) this.#update(bidder);
    });
  }

  /** Resolves when every program has hung up, those that were away included, or the reconnection time has passed. */
  dismiss(): Promise<void> {
    this.#isDismissed = true;
    for (const bidder of this.#lobby.bidders) void bidder.end();
    const patience = AbortSignal.timeout(timerMilliseconds(this.#reconnectSeconds));
    return this.#lobby.until(() => this.#lobby.bidders.length + this.#absences.size === 0, patience);
  }

  #waitFor(name: string): void {
    const giveUp = (): void => {
      this.#absences.delete(name);
      this.#classroom.roll.giveUpOn(name);
    };
    this.#absences.set(name, setTimeout(giveUp, timerMilliseconds(this.#reconnectSeconds)).unref());
  }

  #notice(bidder: RemoteBidder): void {
    const { name, state } = bidder;
    clearTimeout(this.#absences.get(name));
    this.#absences.delete(name);
    if (state === "dropped") this.#classroom.roll.giveUpOn(name);
    if (state === "away" && !this.#isDismissed) this.#waitFor(name);
    this.#update(bidder);
    if (state === "connected" && this.#isDismissed) void bidder.end();
  }

  #update(bidder: RemoteBidder): void {
    const { lesson } = this.#classroom;
    if (bidder.state !== "connected") return;
    if (lesson.removed.has(bidder.name)) {
      bidder.drop(REMOVAL);
      return;
    }
    const progress = this.#progress.get(bidder) ?? {};
    this.#progress.set(bidder, progress);
    // What it still owes is about the items of the last start, so the next must wait.
    if (progress.isAnswering) return;
    this.#tellOutcome(bidder, progress);
    const seat = lesson.seatOf(bidder.name);
    if (lesson.open && !lesson.isEnded && seat && progress.started !== lesson.open.id)
      void this.#ask(bidder, progress, lesson.open, seat);
  }

  /** One that was away hears it too, since its bid counted. */
  #tellOutcome(bidder: RemoteBidder, progress: Progress): void {
    const { last, lastHeld } = this.#classroom.lesson;
    if (!last || progress.finished === last.id) return;
    progress.finished = last.id;
    const place = last.seats.findIndex(({ name }) => name === bidder.name);
    if (place < 0 || !lastHeld) return;
    if (progress.started !== last.id) bidder.start(startOf(lastHeld, lastHeld.seats[place]));
    const { bundle, reportedValue: value, payment, chances, grandBundleChance } = last.seats[place];
    bidder.finish({ auction: last.id, bundle, value, payment, chances, grandBundleChance });
  }

  async #ask(bidder: RemoteBidder, progress: Progress, auction: OpenAuction, seat: Seat): Promise<void> {
    const { id, market } = auction;
    progress.started = id;
    bidder.start(startOf(auction, seat));
    if (seat.report) return;
    progress.isAnswering = true;
    // A failure drops the bidder, which the lobby reports.
    const answers = await bidder.ask(tableQuery(indices(market.offer.items.length))).catch(() => undefined);
    progress.isAnswering = false;
    if (answers) this.#classroom.report(bidder.name, id, [...answers]);
    this.#update(bidder);
  }
}
