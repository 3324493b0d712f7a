import { useRef, useState } from "preact/hooks";
import type { Presence } from "#auctioneer";
import { counted, LIMITS, messageOf } from "#support";
import { Attendance } from "../shared/attendance.js";
import { Join } from "../shared/join.js";
import { Card, Chips, Notice } from "../shared/layout.js";
import { Primer } from "../shared/primer.js";
import type { LiveView } from "./view.js";

/** Above so many names, the list is set smaller. */
const FEW = 8;

/** The latest to arrive comes first, since nobody in the room can scroll a projector. */
function useLatestFirst(presence: readonly Presence[]): Presence[] {
  const arrivals = useRef(new Set<string>());
  const here = presence.filter(({ state }) => state === "connected").map(({ name }) => name);
  const stillHere = new Set(here);
  arrivals.current = new Set([...[...arrivals.current].filter((name) => stillHere.has(name)), ...here]);
  const turns = new Map([...arrivals.current].map((name, turn) => [name, turn]));
  const turnOf = ({ name }: Presence) => turns.get(name) ?? -1;
  return [...presence].sort((first, second) => turnOf(second) - turnOf(first));
}

export function Lobby({ view, start }: { view: LiveView; start(): Promise<unknown> }) {
  const { invitation, items } = view;
  const presence = useLatestFirst(view.presence);
  const isCrowded = presence.length > FEW;
  const [failure, setFailure] = useState<string>();
  const present = presence.filter(({ state }) => state === "connected").length;
  const isBounded = invitation.expected < LIMITS.bidders;
  return (
    <div class={isCrowded ? "columns lobby crowded" : "columns lobby"}>
      <Join
        link={invitation.link}
        advice={
          <>
            start the auctioneer with <code>--host 0.0.0.0</code> and a join code in <code>CANDOR_TOKEN</code>
          </>
        }
      />
      <div class="stack">
        <Card
          id="bidders"
          title={`${counted(present, "bidder")} here`}
          lead={isBounded && `Start when you like. With ${counted(invitation.expected, "bidder")} it starts by itself.`}
        >
          {isCrowded && <small>The latest to arrive come first.</small>}
          {presence.length > 0 ? <Attendance presence={presence} /> : <p class="empty">Nobody has joined yet.</p>}
          <button
            type="button"
            class="primary"
            disabled={present === 0}
            onClick={() => start().catch((error) => setFailure(messageOf(error)))}
          >
            Start now{present > 0 && ` with ${counted(present, "bidder")}`}
          </button>
          {failure && <Notice tone="warning">The auction did not start: {failure}</Notice>}
        </Card>
        <Card title={`${counted(items.length, "item")} on offer`}>
          <Chips names={items.map(({ name, supply }) => (supply > 1 ? `${name} × ${supply}` : name))} most={40} />
        </Card>
        <Primer {...view.settings} />
      </div>
    </div>
  );
}
