import type { ComponentChildren } from "preact";
import type { Presence } from "#auctioneer";
import { Name } from "./layout.js";
import "./room.css";

const STATES: Record<Presence["state"], string> = {
  invited: "not here yet",
  connected: "connected",
  away: "away",
  dropped: "dropped",
};

interface Props {
  readonly presence: readonly Presence[];
  readonly isOver?: boolean;
  /** What stands after each name. */
  after?(name: string): ComponentChildren;
}

export function Attendance({ presence, isOver, after }: Props) {
  return (
    // A long list scrolls, and must take the focus for the arrow keys to do that.
    <ul class="attendance" tabIndex={presence.length > 0 ? 0 : undefined}>
      {presence.map(({ name, state }) => (
        <li key={name} class={state}>
          <Name name={name} /> <small>{isOver && state === "connected" ? "took part" : STATES[state]}</small>
          {after?.(name)}
        </li>
      ))}
    </ul>
  );
}
