import { nanoid } from "nanoid";
import type { AuctionEvent, Dashboard, OpenLobby } from "#auctioneer";
import { type LiveView, updateBetween } from "../auction/view.js";
import type { Catalogue } from "../bidding/catalogue.js";
import { isLoopbackHost } from "../shared/loopback.js";
import type { Feed } from "./feed.js";
import { History } from "./history.js";
import { behind, lacking, linkTo } from "./secrets.js";
import { jsonOf, type Route, Site } from "./site.js";

const LINK_CODE = "the join link's code";

/** The first line is the whole history, and each later one what has changed. */
function updatesOf(look: () => LiveView): Feed {
  let seen: LiveView | undefined;
  return () => {
    const before = seen;
    seen = look();
    return JSON.stringify(updateBetween(before, seen));
  };
}

function catalogueOf(id: string, history: History, { access }: OpenLobby): Catalogue {
  const { items, settings, stage, result } = history.view();
  // A private auction is never open to the page's visitors.
  const hasStarted = stage !== "lobby" || access === "private";
  return {
    id,
    items,
    mechanism: settings.mechanism,
    pricing: settings.pricing,
    hasRoster: access === "roster",
    hasStarted,
    branch: result?.branch?.kind,
  };
}

/** What the pages of one auction may learn and do, each with its own secret. */
class AuctionSite extends Site implements Dashboard {
  #history?: History;

  constructor(private readonly onOpen: (liveLink: string) => void) {
    super({ "/": ["Live view", "live"], "/bid": ["Bid", "bid"] });
  }

  opened(lobby: OpenLobby): void {
    const [id, token, history] = [nanoid(), nanoid(), new History(lobby.items, lobby.settings)];
    // Unless it is the join code, it only shows the items.
    const code = lobby.access === "open" ? undefined : (lobby.joinCode ?? nanoid(12));
    const invitation = { link: linkTo(lobby.url, "/bid", "code", code), expected: lobby.expected };
    const forOperator = behind(token, "the operator's token");
    const catalogue: Route = ({ headers }) => {
      // Without a code the host's name counts, or any site could point its own at 127.0.0.1 and read the list.
      if (code === undefined && !isLoopbackHost(headers.host ?? "")) throw lacking(LINK_CODE);
      return jsonOf(catalogueOf(id, history, lobby));
    };
    this.route({
      "GET /api/catalogue": code === undefined ? catalogue : behind(code, LINK_CODE)(catalogue),
      "GET /api/live": forOperator(() => updatesOf(() => ({ ...history.view(), invitation }))),
      "POST /api/start": forOperator(() => void lobby.start()),
    });
    this.#history = history;
    this.onOpen(linkTo(lobby.url, "/", "operator", token));
  }

  notice(event: AuctionEvent): void {
    this.#history?.notice(event);
    this.viewers.changed();
  }
}

/** `onOpen` gets the operator's link. The join link holds the join code, so only the live view shows that. */
export const createDashboard = (onOpen: (liveLink: string) => void): Dashboard => new AuctionSite(onOpen);
