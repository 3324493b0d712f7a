import type { IncomingMessage, ServerResponse } from "node:http";
import { nanoid } from "nanoid";
import type { AuctionEvent, OpenLobby } from "#auctioneer";
import { type LiveView, updateBetween } from "../auction/view.js";
import type { Catalogue } from "../bidding/catalogue.js";
import { isLoopbackHost } from "../shared/loopback.js";
import { Feed } from "./feed.js";
import { History } from "./history.js";
import { bears, linkTo, refuse } from "./secrets.js";
import { begin } from "./static-files.js";

/** What the pages may learn and do, each with its own secret. */
export class Routes {
  readonly #lobby: OpenLobby;
  readonly #history: History;
  readonly #feed: Feed<LiveView>;
  readonly #id = nanoid();
  readonly #operatorToken = nanoid();
  /** What the join link carries. Unless it is the join code, it only shows the items. */
  readonly #linkCode?: string;

  constructor(lobby: OpenLobby) {
    this.#lobby = lobby;
    this.#linkCode = lobby.access === "open" ? undefined : (lobby.joinCode ?? nanoid(12));
    this.#history = new History(lobby.items, lobby.settings);
    const invitation = { link: linkTo(lobby.url, "/bid", "code", this.#linkCode), expected: lobby.expected };
    this.#feed = new Feed<LiveView>(
      () => ({ ...this.#history.view(), invitation }),
      (seen, view) => JSON.stringify(updateBetween(seen, view)),
    );
  }

  get liveLink(): string {
    return linkTo(this.#lobby.url, "/", "operator", this.#operatorToken);
  }

  notice(event: AuctionEvent): void {
    this.#history.notice(event);
    this.#feed.changed();
  }

  serve(path: string, request: IncomingMessage, response: ServerResponse): boolean {
    const route = `${request.method} ${path}`;
    if (route === "GET /api/catalogue") {
      if (this.#maySeeItems(request)) begin(response, 200, "application/json").end(JSON.stringify(this.#catalogue()));
      else refuse(response, "the join link's code");
    } else if (route !== "GET /api/live" && route !== "POST /api/start") return false;
    else if (!bears(request, this.#operatorToken)) refuse(response, "the operator's token");
    else if (route === "GET /api/live") this.#feed.add(begin(response, 200, "application/x-ndjson"));
    else {
      this.#lobby.start();
      begin(response, 204, "text/plain").end();
    }
    return true;
  }

  close(): void {
    this.#feed.close();
  }

  /** Without a code the host's name counts, or any site could point its own at 127.0.0.1 and read the list. */
  #maySeeItems(request: IncomingMessage): boolean {
    const code = this.#linkCode;
    return code === undefined ? isLoopbackHost(request.headers.host ?? "") : bears(request, code);
  }

  #catalogue(): Catalogue {
    const { items, settings, stage } = this.#history.view();
    const { access } = this.#lobby;
    // A private auction is never open to the page's visitors.
    const hasStarted = stage !== "lobby" || access === "private";
    return { id: this.#id, items, mechanism: settings.mechanism, hasRoster: access === "roster", hasStarted };
  }
}
