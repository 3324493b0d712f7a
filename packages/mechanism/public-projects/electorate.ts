import type { Auction } from "../core/mechanism.js";
import { askProfiles, type Profile } from "../core/profile.js";
import { type Task, together } from "../core/task.js";
import { askTable } from "../core/value-table.js";
import { type Clause, ClauseBook, clausesOf } from "./clauses.js";

/** The clauses that one step of each of the n + 1 runs may visit in all. */
const CLAUSE_BUDGET = 1.5e7;

export interface Voter {
  readonly profile: Profile;
  /** Present where the voter's expectations are exact: its values over its support, and the same as clauses. */
  readonly exact?: { readonly table: Float64Array; readonly clauses: readonly Clause[] };
}

export interface Electorate {
  readonly auction: Auction;
  /** k. */
  readonly choose: number;
  readonly voters: readonly Voter[];
  readonly book: ClauseBook;
  /** The voters who are known only through samples. */
  readonly sampled: readonly Profile[];
}

/** A size that shrinks as the electorate grows. It is public: no voter's answers enter it. */
export function sizeFor({ bidders }: Auction, total: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, Math.floor(total / bidders.length)));
}

function* askVoter(auction: Auction, profile: Profile): Task<Voter> {
  const { support } = profile;
  if (2 ** support.length > sizeFor(auction, 2 ** 20, 2 ** 12, 2 ** 16)) return { profile };
  const table = yield* askTable(auction, profile, support);
  const clauses = clausesOf(table, support);
  const count = auction.bidders.length;
  const isCheap = count * Math.min(2 ** auction.items.length, count * clauses.length) <= CLAUSE_BUDGET;
  return isCheap ? { profile, exact: { table, clauses } } : { profile };
}

export function* askElectorate(auction: Auction, choose: number): Task<Electorate> {
  const profiles = yield* askProfiles(auction);
  const voters = yield* together(profiles.map((profile) => askVoter(auction, profile)));
  const clauses = voters.map(({ exact }) => exact?.clauses ?? []);
  const sampled = voters.filter(({ exact }) => !exact).map(({ profile }) => profile);
  return { auction, choose, voters, book: new ClauseBook(clauses, choose), sampled };
}
