import { Random } from "#random";
import { indices, sum } from "#support";
import type { Task } from "../core/task.js";
import { type Electorate, sizeFor } from "./electorate.js";
import { LeaveOneOutSum } from "./leave-one-out-sum.js";
import { drawSamples, type Hits, Lottery, logBlankOf } from "./lottery.js";
import { survey } from "./survey.js";

const VOTERS_PER_STRETCH = 32;

export interface Estimate {
  readonly gain: number;
  /** Its standard error. */
  readonly error: number;
}

/** The straight path from the main solution x to the solution y without one voter. */
class Path {
  readonly voter: number;
  readonly move: Float64Array;
  readonly #start: Float64Array;
  readonly #choose: number;
  readonly #totals: readonly [start: number, move: number];

  constructor(voter: number, start: Float64Array, end: Float64Array, choose: number) {
    this.voter = voter;
    this.move = end.map((weight, project) => weight - start[project]);
    this.#start = start;
    this.#choose = choose;
    this.#totals = [sum(start), sum(this.move)];
  }

  lotteryAt(share: number): Lottery {
    const weights = this.#start.map((weight, project) => weight + share * this.move[project]);
    return new Lottery(weights, this.#choose);
  }

  /** The logarithm of the chance of k − 1 draws at a point on the path, up to a term that all paths share. */
  logChance(share: number, hits: Hits): number {
    const blanks = this.#choose - 1 - hits.length;
    let total = blanks === 0 ? 0 : blanks * logBlankOf(this.#totals[0] + share * this.#totals[1], this.#choose);
    for (const project of hits) total += Math.log(this.#start[project] + share * this.move[project]);
    return total;
  }
}

/** How much of a sample belongs to each path: its chance there, as a share of its chances on all. */
function credits(paths: readonly Path[], share: number, hits: Hits): Float64Array {
  const logs = Float64Array.from(paths, (path) => path.logChance(share, hits));
  const top = Math.max(...logs);
  const chances = logs.map((log) => Math.exp(log - top));
  const total = sum(chances);
  return chances.map((chance) => chance / total);
}

/**
 * What the other sampled voters gain along each path: the integral of (y − x)·g, from fresh samples. Each is drawn at a
 * random point of one path and serves all the paths by importance weights, which keeps every estimate unbiased.
 */
function* sampledGains(electorate: Electorate, paths: readonly Path[]): Task<Map<number, Estimate>> {
  const { auction, choose, sampled } = electorate;
  const gains = new Map<number, Estimate>();
  if (sampled.length === 0 || paths.length === 0) return gains;
  const random = new Random(auction.seed, "projects", "prices");
  const perPath = Math.ceil(sizeFor(auction, 2 ** 19, 1024, 8192) / paths.length);
  const count = perPath * paths.length;
  const shares = indices(count).map((sample) => (Math.floor(sample / paths.length) + random.uniform()) / perPath);
  const lotteries = shares.map((share, sample) => paths[sample % paths.length].lotteryAt(share));
  const samples = drawSamples(lotteries, choose - 1, random);
  const moved = indices(auction.items.length).filter((project) => paths.some(({ move }) => move[project] !== 0));
  const width = moved.length + 1;
  const sums = new LeaveOneOutSum(count * width, yield* survey(sampled, samples, moved));
  const credit = samples.map((hits, sample) => credits(paths, shares[sample], hits));

  for (const [index, { voter, move }] of paths.entries()) {
    const rows = sums.without(voter);
    let [total, squares] = [0, 0];
    for (let sample = 0; sample < count; sample++) {
      let rise = 0;
      for (let column = 0; column < moved.length; column++) rise += move[moved[column]] * rows[sample * width + column];
      total += credit[sample][index] * rise;
      squares += (credit[sample][index] * rise) ** 2;
    }
    const error = Math.sqrt(Math.max(0, squares - total ** 2 / count)) / perPath;
    gains.set(voter, { gain: total / perPath, error });
    if (index % VOTERS_PER_STRETCH === 0) yield;
  }
  return gains;
}

/** What the others would gain if x gave way to each voter's solution in `ends`. */
export function* othersGains(
  electorate: Electorate,
  start: Float64Array,
  ends: readonly Float64Array[],
): Task<Estimate[]> {
  const { book, choose } = electorate;
  const paths = ends.map((end, voter) => new Path(voter, start, end, choose));
  const moving = paths.filter(({ move }) => move.some((step) => step !== 0));
  const estimates = yield* sampledGains(electorate, moving);
  return ends.map((end, voter) => {
    const exact = book.objective(voter);
    const { gain, error } = estimates.get(voter) ?? { gain: 0, error: 0 };
    return { gain: exact(end).value - exact(start).value + gain, error };
  });
}
