import type { Dashboard } from "#auctioneer";
import { Routes } from "./routes.js";
import { page, StaticFiles } from "./static-files.js";

/** `onOpen` gets the operator's link. The join link holds the join code, so only the live view shows that. */
export function createDashboard(onOpen: (liveLink: string) => void): Dashboard {
  const files = new StaticFiles({ "/": page("Live view", "live"), "/bid": page("Bid", "bid") });
  let routes: Routes | undefined;
  return {
    opened(lobby) {
      routes = new Routes(lobby);
      onOpen(routes.liveLink);
    },
    notice: (event) => routes?.notice(event),
    serve(request, response) {
      const [path] = (request.url ?? "").split("?");
      return files.serve(path, request, response) || (routes?.serve(path, request, response) ?? false);
    },
    close: () => routes?.close(),
  };
}
