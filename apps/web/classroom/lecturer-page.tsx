import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { counted, messageOf } from "#support";
import { Name, Notice, Page } from "../shared/layout.js";
import { send } from "../shared/requests.js";
import { BoardView } from "./board.js";
import { NextAuction, WhileBidding } from "./controls.js";
import { Downloads } from "./downloads.js";
import { Room } from "./room.js";
import type { Action, LecturerView } from "./views.js";
import "./projector.css";

/** One at a time, so that a flood of them cannot push the lesson off the screen. */
function MoveRequest({ moves: [move, ...others], act }: Pick<LecturerView, "moves"> & { act(action: Action): void }) {
  if (!move) return null;
  return (
    <div class="move notice warning" role="alert">
      <p>
        <strong>
          <Name name={move.name} />
        </strong>{" "}
        asks to move to another device. Check that it is theirs, and shows <strong>{move.code}</strong>.
        {others.length > 0 && ` ${counted(others.length, "more request")} to come.`}
      </p>
      <button type="button" onClick={() => act({ type: "move", ...move, isAllowed: true })}>
        Allow
      </button>
      <button type="button" onClick={() => act({ type: "move", ...move, isAllowed: false })}>
        Refuse
      </button>
    </div>
  );
}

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
  const tools = board && (
    <nav class="tools">
      {!isEnded && (
        <button type="button" onClick={() => setShowsRoom(!showsRoom)}>
          {showsRoom ? "Show the results" : "Show the room"}
        </button>
      )}
      <Downloads contentOf={async (name) => (await send(`api/${name}`, token, "GET")).blob()} attempt={attempt} />
      {!isEnded && (
        <button type="button" onClick={() => confirm("End the class for everybody?") && act({ type: "end" })}>
          End the class
        </button>
      )}
    </nav>
  );
  const held = board ? ` · ${counted(board.auctions.length, "auction")}` : "";
  return (
    <div class="projector">
      <Page subtitle={`${counted(presence.length, "bidder")}${held}`} progress={tools}>
        {props.children}
        {failure && <Notice tone="warning">{failure}</Notice>}
        {!isEnded && <MoveRequest moves={view.moves} act={act} />}
        {board && !showsRoom ? <BoardView board={board} /> : !isEnded && <Room view={view} act={act} />}
        {isEnded && <Notice>The class is over.</Notice>}
        {bidding && <WhileBidding isSettling={bidding.isSettling} act={act} />}
        {!bidding && !isEnded && <NextAuction view={view} act={act} />}
      </Page>
    </div>
  );
}
