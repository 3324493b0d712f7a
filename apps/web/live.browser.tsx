import { useEffect, useState } from "preact/hooks";
import { AuctionPage } from "./auction/auction-page.js";
import { Lobby } from "./auction/lobby.js";
import { followAuction } from "./auction/operator.js";
import type { LiveView } from "./auction/view.js";
import { Notice, Page } from "./shared/layout.js";
import { Locked } from "./shared/locked.js";
import { mount } from "./shared/mount.js";
import { type Link, send } from "./shared/requests.js";
import { takeSecret } from "./shared/storage.js";

function Live({ token }: { token: string }) {
  const [view, setView] = useState<LiveView>();
  const [link, setLink] = useState<Link>("connecting");
  useEffect(() => void followAuction(token, setView, setLink), [token]);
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
