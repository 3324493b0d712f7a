import { nanoid } from "nanoid";
import type { AuctionServer } from "#auctioneer";
import { type Played, summariseSoFar, type Tournament, type TournamentEvent, type TournamentResult } from "#tournament";
import { feedOf } from "../server/feed.js";
import { behind, linkTo } from "../server/secrets.js";
import { jsonOf, Site } from "../server/site.js";
import type { LeaderboardView } from "./leaderboard-view.js";

const UPDATE_MS = 1000;

/** Serves a running tournament's standings. They are worked out only when somebody looks. */
export class Leaderboard extends Site {
  readonly #token = nanoid();
  readonly #forfeits = new Map<string, string>();
  #lobby?: () => LeaderboardView["lobby"];
  #running?: { readonly tournament: Tournament; readonly played: Played };
  #progress = { done: 0, total: 0 };
  #result?: TournamentResult;

  constructor(private readonly say: (text: string) => void) {
    super({ "/": ["Leaderboard", "leaderboard"] }, UPDATE_MS);
    const forViewers = behind(this.#token, "the leaderboard's link");
    this.route({
      "GET /api/leaderboard": forViewers(() => feedOf(() => this.#view())),
      "GET /api/standings": forViewers(() => jsonOf(this.#view())),
    });
  }

  opened({ url, lobby }: AuctionServer, expected: number): void {
    const joined = () => lobby.bidders.filter(({ state }) => state === "connected").map(({ name }) => name);
    this.#lobby = () => ({ joined: joined(), expected });
    lobby.watch(() => this.viewers.changed());
    this.say(`Open the leaderboard:\n\n  ${linkTo(url, "/", "leaderboard", this.#token)}\n`);
  }

  follow(tournament: Tournament, played: Played): void {
    [this.#running, this.#lobby] = [{ tournament, played }, undefined];
  }

  notice(event: TournamentEvent): void {
    if (event.type === "progress") this.#progress = { done: event.done, total: event.total };
    else this.#forfeits.set(event.entrant, event.reason);
    this.viewers.changed();
  }

  #view(): LeaderboardView {
    const running = this.#running;
    const plannedRepeats = running?.tournament.repeats ?? 0;
    const result = running && summariseSoFar(running.tournament, running.played, this.#result);
    this.#result = result;
    return { lobby: this.#lobby?.(), ...this.#progress, plannedRepeats, forfeits: [...this.#forfeits], result };
  }
}
