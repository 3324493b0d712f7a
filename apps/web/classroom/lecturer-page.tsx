import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { counted, messageOf } from "#support";
import { saveCsv } from "../shared/download.js";
import { Notice, Page } from "../shared/layout.js";
import { send } from "../shared/requests.js";
import { BoardView } from "./board.js";
import { NextAuction, WhileBidding } from "./controls.js";
import { Room } from "./room.js";
import type { Action, LecturerView } from "./views.js";
import "./projector.css";

export function LecturerPage(props: { view: LecturerView; token: string; children?: ComponentChildren }) {
  const { view, token } = props;
  const { board, bidding, presence, isEnded } = view;
  const [showsRoom, setShowsRoom] = useState(false);
  const [failure, setFailure] = useState<string>();
  useEffect(() => setShowsRoom(false), [bidding?.id, isEnded]);
  const attempt = (work: Promise<unknown>) =>
    work.then(
      () => setFailure(undefined),
      (error) => setFailure(messageOf(error)),
    );
  const act = (action: Action) => void attempt(send("api/class", token, "POST", action));
  const download = async () => saveCsv("class.csv", await (await send("api/class.csv", token, "GET")).blob());
  const tools = board && (
    <nav class="tools">
      {!isEnded && (
        <button type="button" onClick={() => setShowsRoom(!showsRoom)}>
          {showsRoom ? "Show the results" : "Show the room"}
        </button>
      )}
      <button type="button" onClick={() => attempt(download())}>
        Download CSV
      </button>
      {!isEnded && (
        <button type="button" onClick={() => confirm("End the class for everybody?") && act({ type: "end" })}>
          End the class
        </button>
      )}
    </nav>
  );
  const held = board ? ` · ${counted(board.auctions.length, "auction")} held` : "";
  return (
    <div class="projector">
      <Page subtitle={`Classroom · ${counted(presence.length, "bidder")}${held}`} progress={tools}>
        {props.children}
        {failure && <Notice tone="warning">{failure}</Notice>}
        {board && !showsRoom ? <BoardView board={board} /> : !isEnded && <Room view={view} act={act} />}
        {isEnded && <Notice>The class is over.</Notice>}
        {bidding && <WhileBidding isSettling={bidding.isSettling} act={act} />}
        {!bidding && !isEnded && <NextAuction view={view} act={act} />}
      </Page>
    </div>
  );
}
