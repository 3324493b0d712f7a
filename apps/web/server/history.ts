import type { AuctionEvent, AuctionResult, Dropped, Presence } from "#auctioneer";
import type { Item } from "#bundles";
import type { MechanismEvent, Phase, Settings } from "#mechanism";
import type { AuctionView, Frame, Priced, Step, Traffic } from "../auction/view.js";
import { resultCsv } from "./result-csv.js";
import { Thinned } from "./thinned.js";

const MOST_POINTS = 300;
const MOST_FRAMES = 120;
/** Stored probabilities, over all frames. */
const MOST_CELLS = 600_000;
/** A frame weighs at least this share of the matrix that it was read from, since reading takes time. */
const READING_WEIGHT = 1 / 16;

function frameOf(step: Step, rows: readonly Float64Array[]): Frame {
  const cells: number[] = [];
  const percents: number[] = [];
  for (const [bidder, row] of rows.entries()) {
    for (let item = 0; item < row.length; item++) {
      if (!(row[item] >= 0.005)) continue;
      cells.push(bidder * row.length + item);
      percents.push(Math.round(100 * row[item]));
    }
  }
  return { ...step, cells, percents };
}

/** The sample of a series, and its latest entry. */
function endingIn<Entry>(sample: readonly Entry[], latest: Entry | undefined): readonly Entry[] {
  return latest === undefined || sample.at(-1) === latest ? sample : [...sample, latest];
}

/** One attempt at the auction, among a fixed list of bidders. */
class Run {
  readonly #bidders: readonly string[];
  readonly #began = performance.now();
  readonly #steps = new Thinned<Step>(MOST_POINTS);
  readonly #traffic = new Thinned<Traffic>(MOST_POINTS);
  readonly #frames: Thinned<Frame>;
  readonly #priced = new Map<number, Priced>();
  #phase: Phase = "learning";
  #lastStep?: Step;
  #lastTraffic?: Traffic;

  constructor(bidders: readonly string[], itemCount: number) {
    this.#bidders = bidders;
    const least = Math.max(MOST_CELLS / MOST_FRAMES, bidders.length * itemCount * READING_WEIGHT);
    this.#frames = new Thinned(MOST_CELLS, ({ cells }) => Math.max(least, cells.length));
  }

  notice(event: MechanismEvent): void {
    if (event.type === "phase") this.#phase = event.phase;
    else if (event.type === "priced") {
      const { bidder, price, steps } = event;
      this.#priced.set(bidder, { bidder, price, steps });
    } else if (event.type === "round") {
      const traffic = { seconds: this.#seconds(), queries: event.queries, rounds: event.rounds };
      this.#lastTraffic = traffic;
      this.#traffic.offer(() => traffic);
    } else {
      const step = { step: (this.#lastStep?.step ?? -1) + 1, welfare: event.welfare, gap: event.gap };
      this.#lastStep = step;
      this.#steps.offer(() => step);
      this.#frames.offer(() => frameOf(step, event.probabilities()));
    }
  }

  /** The last round may be long over when the computing ends. */
  end(): void {
    if (this.#lastTraffic) this.#lastTraffic = { ...this.#lastTraffic, seconds: this.#seconds() };
  }

  #seconds(): number {
    return (performance.now() - this.#began) / 1000;
  }

  view(): Pick<AuctionView, "stage" | "bidders" | "steps" | "frames" | "priced" | "traffic"> {
    return {
      stage: this.#phase,
      bidders: this.#bidders,
      steps: endingIn(this.#steps.kept, this.#lastStep),
      frames: this.#frames.kept,
      priced: [...this.#priced.values()],
      traffic: endingIn(this.#traffic.kept, this.#lastTraffic),
    };
  }
}

/** What has happened in an auction, in bounded memory however long it runs. */
export class History {
  readonly #items: readonly Item[];
  readonly #settings: Settings;
  #presence: readonly Presence[] = [];
  #dropped: readonly Dropped[] = [];
  #run?: Run;
  #result?: AuctionResult;

  constructor(items: readonly Item[], settings: Settings) {
    this.#items = items;
    this.#settings = settings;
  }

  notice(event: AuctionEvent): void {
    if (event.type === "presence") this.#presence = event.bidders;
    else if (event.type === "started") this.#run = new Run(event.bidders, this.#items.length);
    else if (event.type === "finished") {
      this.#result = event.result;
      this.#run?.end();
    } else if (event.type === "dropped") {
      this.#dropped = [...this.#dropped, { name: event.name, code: event.code, reason: event.reason }];
    } else this.#run?.notice(event);
  }

  view(): AuctionView {
    const result = this.#result;
    return {
      items: this.#items,
      settings: this.#settings,
      presence: this.#presence,
      dropped: result?.dropped ?? this.#dropped,
      ...(this.#run ?? new Run([], 0)).view(),
      ...(!this.#run && { stage: "lobby" }),
      ...(result && { stage: "finished", result, csv: resultCsv(result) }),
    };
  }
}
