import { AuctionPage } from "./auction/auction-page.js";
import { Lobby } from "./auction/lobby.js";
import { type LiveView, readUpdate } from "./auction/view.js";
import { Notice, Page } from "./shared/layout.js";
import { Locked } from "./shared/locked.js";
import { mount } from "./shared/mount.js";
import { send } from "./shared/requests.js";
import { takeSecret } from "./shared/storage.js";
import { useFeed } from "./shared/use-feed.js";

function Live({ token }: { token: string }) {
  const { view, link } = useFeed<LiveView>("api/live", token, { read: readUpdate, isLast: ({ result }) => !!result });
  const lost = <Notice tone="warning">The auctioneer does not answer. Trying again…</Notice>;
  if (link === "refused") return <Locked />;
  if (!view) return <Page>{link === "lost" && lost}</Page>;
  return (
    <AuctionPage view={view}>
      {link === "lost" && lost}
      {view.stage === "lobby" && <Lobby view={view} start={() => send("api/start", token, "POST")} />}
    </AuctionPage>
  );
}

mount(<Live token={takeSecret("operator")} />);
