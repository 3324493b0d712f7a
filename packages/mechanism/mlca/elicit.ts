import type { Bundle } from "#bundles";
import { Random } from "#random";
import { indices, sum } from "#support";
import type { Answer } from "../core/evidence.js";
import type { Auction } from "../core/mechanism.js";
import { type Task, together } from "../core/task.js";
import { Hand } from "./hand.js";
import { Fitter, type Model } from "./model.js";
import { Search } from "./search.js";
import { TUNING } from "./tuning.js";

/** A round spends as much on the best allocation, on the best without some bidder, and on bold ones. */
const PURPOSES = 3;

/** What one bidder has been asked, and is about to be. */
class Interview {
  readonly answers: Answer[] = [];
  readonly fitter: Fitter;
  readonly #random: Random;
  readonly #items: number[];
  readonly #listed = new Set([""]);
  readonly #open: Bundle[] = [];
  #largest: number;

  constructor({ items, bidders, seed }: Auction, name: string) {
    const share = sum(items.map(({ supply }) => Math.min(1, supply / bidders.length)));
    this.fitter = new Fitter(items.length);
    this.#random = new Random(seed, "mlca", name);
    this.#items = indices(items.length);
    this.#largest = Math.min(items.length, Math.ceil(TUNING.largestShares * share));
  }

  /** Lists the first new bundles of `wanted`, and then random ones, until there are `total` in all. */
  fill(total: number, wanted: readonly Bundle[]): void {
    for (let next = 0; this.#listed.size <= total; next++) {
      const bundle = wanted[next] ?? this.#randomBundle();
      if (!this.#listed.has(bundle.join())) this.#open.push(bundle);
      // The small bundles may have run out.
      else if (next > wanted.length + total) this.#largest = this.#items.length;
      this.#listed.add(bundle.join());
    }
  }

  #randomBundle(): Bundle {
    const size = 1 + this.#random.below(this.#largest);
    return this.#random
      .shuffle(this.#items, size)
      .slice(-size)
      .sort((a, b) => a - b);
  }

  *ask({ batcher }: Auction, bidder: number): Task<void> {
    const bundles = this.#open.splice(0);
    const values = yield* batcher.askAbout(bidder, bundles);
    for (const [at, bundle] of bundles.entries()) this.answers.push({ bundle, value: values[at] });
  }
}

/** Asks each bidder about `budget` bundles, which must be fewer than all, chosen by models of the answers so far. */
export function* elicit(auction: Auction, budget: number): Task<Answer[][]> {
  const { items, bidders } = auction;
  const [all, supplies] = [indices(bidders.length), items.map(({ supply }) => supply)];
  const random = new Random(auction.seed, "mlca");
  const codes = Float64Array.from(items, () => random.below(2 ** 40));
  const interviews = bidders.map((name) => new Interview(auction, name));
  const askAll = () => together(interviews.map((interview, bidder) => interview.ask(auction, bidder)));
  const first = Math.ceil(TUNING.randomShare * budget);
  for (const interview of interviews) interview.fill(first, [indices(items.length)]);
  yield* askAll();
  const scale = interviews.flatMap(({ answers }) => answers).reduce((most, { value }) => Math.max(most, value), 0);

  /** Lists what the bidders in `focus` get in good allocations, up to their `total`. Returns the best one. */
  function* explore(hands: Hand[], among: number[], focus: number[], starts: (readonly Bundle[])[], total: number) {
    const search = new Search(hands, among, supplies, random);
    for (let start = 0; start < starts.length + TUNING.restarts; start++) {
      const bidder = focus[random.below(focus.length)];
      const { answers } = interviews[bidder];
      if (start < starts.length) search.startFrom(starts[start]);
      else search.give(bidder, answers[random.below(answers.length)].bundle);
      search.anneal(scale);
      yield;
    }
    for (const bidder of focus) interviews[bidder].fill(total, hands[bidder].mostPromising(search.welfare));
    return search.best;
  }

  const rounds = Math.min(TUNING.rounds, Math.ceil((budget - first) / PURPOSES));
  let starts: (readonly Bundle[])[] = [bidders.map(() => [])];
  for (let round = 0; round < rounds; round++) {
    const totalAfter = (part: number) =>
      first + Math.ceil(((budget - first) * (PURPOSES * round + part)) / (PURPOSES * rounds));
    const models: Model[] = [];
    for (const { fitter, answers } of interviews) {
      models.push(fitter.fit(answers, round === 0 ? TUNING.firstFitSteps : TUNING.fitSteps));
      yield;
    }
    const optimism = TUNING.optimism * Math.max(0, 1 - (round + 3) / rounds);
    const hands = models.map((model) => new Hand(model, optimism, codes));
    const best = yield* explore(hands, all, all, starts, totalAfter(1));

    // A price rests on what the others would do without its bidder.
    const cycle = Math.min(rounds, all.length);
    const others = all.filter((bidder) => bidder % cycle !== round % cycle);
    if (others.length > 0) yield* explore(hands, others, others, [best], totalAfter(2));

    starts = [best];
    const groups = Math.min(all.length, TUNING.boldGroups[round % TUNING.boldGroups.length]);
    const order = random.shuffle([...all]);
    for (const group of indices(groups)) {
      const bold = order.filter((_, place) => place % groups === group);
      const mixed = [...hands];
      for (const bidder of bold) mixed[bidder] = new Hand(models[bidder], "bold", codes);
      starts.push(yield* explore(mixed, all, bold, [best], totalAfter(3)));
    }
    yield* askAll();
  }
  return interviews.map(({ answers }) => answers);
}
