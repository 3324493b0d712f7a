import type { Dashboard } from "#auctioneer";
import { Api } from "./api.js";
import { Site } from "./site.js";

/** The dashboard. It prints the operator's link on standard error when the lobby opens. */
export function createDashboard(): Dashboard {
  const site = new Site();
  let api: Api | undefined;
  return {
    opened(lobby) {
      api = new Api(lobby);
      // The join link holds the join code, which must not reach a log, so only the live view shows it.
      console.error(`Open the live view. It reveals bids, so keep this link to yourself:\n\n  ${api.liveLink}\n`);
    },
    notice: (event) => api?.notice(event),
    serve(request, response) {
      const [path] = (request.url ?? "").split("?");
      return site.serve(path, request, response) || (api?.serve(path, request, response) ?? false);
    },
    close: () => api?.close(),
  };
}
