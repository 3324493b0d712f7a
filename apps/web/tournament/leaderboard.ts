import type { IncomingMessage, ServerResponse } from "node:http";
import { nanoid } from "nanoid";
import type { AuctionServer, Pages } from "#auctioneer";
import { type Store, summariseSoFar, type Tournament, type TournamentEvent, type TournamentResult } from "#tournament";
import { bears, refuse } from "../server/secrets.js";
import { begin, page, StaticFiles } from "../server/static-files.js";
import type { LeaderboardView } from "./leaderboard-view.js";

/** Serves a running tournament's standings. They are worked out only when somebody looks. */
export class Leaderboard implements Pages {
  readonly #files = new StaticFiles({ "/": page("Leaderboard", "leaderboard") });
  readonly #token = nanoid();
  readonly #onOpen: (link: string) => void;
  readonly #forfeits = new Map<string, string>();
  #lobby?: () => LeaderboardView["lobby"];
  #running?: { readonly tournament: Tournament; readonly played: Store["played"] };
  #progress = { done: 0, total: 0 };
  #result?: TournamentResult;

  constructor(onOpen: (link: string) => void) {
    this.#onOpen = onOpen;
  }

  opened({ url, lobby }: AuctionServer, expected: number): void {
    const joined = () => lobby.bidders.filter(({ state }) => state === "connected").map(({ name }) => name);
    this.#lobby = () => ({ joined: joined(), expected });
    this.#onOpen(`${url.replace(/^ws/, "http")}/#leaderboard=${this.#token}`);
  }

  follow(tournament: Tournament, played: Store["played"]): void {
    [this.#running, this.#lobby] = [{ tournament, played }, undefined];
  }

  notice(event: TournamentEvent): void {
    if (event.type === "progress") this.#progress = { done: event.done, total: event.total };
    else if (!this.#forfeits.has(event.entrant)) this.#forfeits.set(event.entrant, event.reason);
  }

  serve(request: IncomingMessage, response: ServerResponse): boolean {
    const [path] = (request.url ?? "").split("?");
    if (`${request.method} ${path}` !== "GET /api/standings") return this.#files.serve(path, request, response);
    if (bears(request, this.#token)) begin(response, 200, "application/json").end(JSON.stringify(this.#view()));
    else refuse(response, "the leaderboard's link");
    return true;
  }

  /** It holds no response open. */
  close(): void {}

  #view(): LeaderboardView {
    const running = this.#running;
    const plannedRepeats = running?.tournament.repeats ?? 0;
    this.#result = running && summariseSoFar(running.tournament, running.played, this.#result);
    const result = this.#result && this.#result.repeats < plannedRepeats ? { ...this.#result, seed: "" } : this.#result;
    return { lobby: this.#lobby?.(), ...this.#progress, plannedRepeats, forfeits: [...this.#forfeits], result };
  }
}
