import type { Chances } from "#auctioneer/announce.js";
import type { Settings } from "#mechanism";
import type { ValuationSpec } from "#valuations";
import type { Market, Offer } from "./markets.js";
import type { Table } from "./table.js";

export interface Member {
  readonly name: string;
  /** A person bids from the page, and a program over the protocol. */
  readonly kind: "person" | "program";
  /** The hash of the secret that proves the name. */
  readonly holder?: string;
}

/** A seat that has no report when bidding closes goes to a robot. */
export interface Seat {
  readonly valuation: ValuationSpec;
  name?: string;
  report?: Table;
}

export interface Terms {
  /** Tells this auction from all others, also from one that was called off. */
  readonly id: string;
  readonly number: number;
  readonly settings: Settings;
  readonly market: Market;
  readonly groupSize: number;
  /** The clock that it started with. */
  readonly seconds?: number;
}

/** Its seats stand group after group. */
export interface OpenAuction extends Terms {
  readonly seats: Seat[];
}

/** Values and earnings are the true ones. */
export interface SeatResult extends Chances {
  readonly group: number;
  readonly name: string;
  readonly robot: boolean;
  readonly bundle: readonly string[];
  readonly value: number;
  readonly reportedValue: number;
  readonly payment: number;
  readonly earnings: number;
  readonly expectedValue: number;
  readonly expectedEarnings: number;
  /** With the others' reports unchanged. */
  readonly expectedIfTruthful: number;
  /** The difference of those two, or 0 where it is within the solver's tolerance. */
  readonly gain: number;
  readonly truthful: boolean;
  /** Of each item alone. */
  readonly trueValues: readonly number[];
  readonly reportedValues: readonly number[];
}

export interface Settlement {
  readonly seats: readonly SeatResult[];
  /** Summed over the groups. */
  readonly bestWelfare: number;
}

export interface SettledAuction extends Settlement {
  readonly id: string;
  readonly number: number;
  readonly mechanism: Settings["mechanism"];
  readonly offer: Offer;
  /** Those who had a seat and did not bid. */
  readonly missed: readonly string[];
}

/** What a stored class is made of. A change that an older release would misread needs a new version of the file. */
export type Entry =
  | ({ readonly type: "joined" } & Member)
  | { readonly type: "removed"; readonly name: string }
  | ({ readonly type: "opened" } & OpenAuction)
  /** A latecomer takes a robot's seat, in a new `group` if there was none. */
  | { readonly type: "seated"; readonly name: string; readonly seat: number; readonly group: readonly ValuationSpec[] }
  | { readonly type: "reported"; readonly name: string; readonly report: Table }
  | ({ readonly type: "settled" } & Settlement)
  | { readonly type: "called-off" | "ended" | "reopened" };

/** All that has happened in a class. It changes only by entries, so that a stored class resumes as it was. */
export class Lesson {
  readonly members = new Map<string, Member>();
  readonly removed = new Set<string>();
  /** Replaced on each change, and never altered. */
  settled: readonly SettledAuction[] = [];
  open?: OpenAuction;
  /** Those of the last auction to be opened, whatever became of it. */
  latest?: Terms;
  /** The last settled auction, as it was dealt. */
  lastHeld?: OpenAuction;
  /** Those that were called off count too. */
  openings = 0;
  isEnded = false;
  #seats = new Map<string | undefined, Seat>();

  /** In the open auction. */
  seatOf(name: string): Seat | undefined {
    return this.open && this.#seats.get(name);
  }

  apply(entry: Entry): void {
    switch (entry.type) {
      case "joined":
        this.members.set(entry.name, { name: entry.name, kind: entry.kind, holder: entry.holder });
        break;
      case "removed":
        this.members.delete(entry.name);
        this.removed.add(entry.name);
        Object.assign(this.seatOf(entry.name) ?? {}, { name: undefined, report: undefined });
        this.#seats.delete(entry.name);
        break;
      case "opened":
        [this.open, this.latest] = [entry, entry];
        this.openings++;
        this.#seats = new Map(entry.seats.map((seat) => [seat.name, seat]));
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

  #settle({ seats, bestWelfare }: Settlement): void {
    this.lastHeld = this.#openAuction();
    const { id, number, settings, market, seats: dealt } = this.lastHeld;
    const missed = dealt.flatMap(({ name, report }) => (name === undefined || report ? [] : [name]));
    const auction = { id, number, mechanism: settings.mechanism, offer: market.offer, seats, bestWelfare, missed };
    [this.settled, this.open] = [[...this.settled, auction], undefined];
  }
}
