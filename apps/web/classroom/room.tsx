import { counted, printable, quote } from "#support";
import { Attendance } from "../shared/attendance.js";
import { Join } from "../shared/join.js";
import { Card, Chips, Notice } from "../shared/layout.js";
import type { Action, LecturerView } from "./views.js";
import { clockText, ruleOf, titleOf } from "./wording.js";

/** Above so many names, the list is set smaller. */
const FEW = 8;

function Introduction() {
  return (
    <Card title="Does lying pay?">
      <ol class="primer">
        <li>Each auction puts you in a new group, and deals you private values.</li>
        <li>Report them as they are, or report something else.</li>
        <li>You earn the true value of what you win, less what you pay.</li>
      </ol>
    </Card>
  );
}

function Rules({ bidding }: { bidding: NonNullable<LecturerView["bidding"]> }) {
  const { number, mechanism, offer, secondsLeft } = bidding;
  return (
    <Card id="rules" title={`Auction ${number} · ${titleOf(mechanism)}`}>
      {secondsLeft !== undefined && (
        <span class="clock" role="timer">
          {clockText(secondsLeft)}
        </span>
      )}
      <p>
        {printable(offer.story)} <strong>{ruleOf(bidding)}</strong>
      </p>
      <Chips names={offer.items.map(({ name, supply }) => (supply > 1 ? `${name} × ${supply}` : name))} />
    </Card>
  );
}

/** The QR code, with everybody who has joined or, while bidding is open, those who have yet to bid. */
export function Room({
  view: { joinLink, presence, bidding },
  act,
}: {
  view: LecturerView;
  act(action: Action): void;
}) {
  const awaited = new Set(bidding?.awaited);
  const shown = bidding ? presence.filter(({ name }) => awaited.has(name)) : presence;
  const removal = (name: string) => (
    <button
      type="button"
      class="remove"
      aria-label={`Remove ${printable(name)}`}
      onClick={() => confirm(`Remove ${quote(name)} from the class?`) && act({ type: "remove", name })}
    >
      ×
    </button>
  );
  const title = bidding
    ? `${counted(bidding.bids, "bid")} in, ${shown.length} to come`
    : `${counted(shown.length, "bidder")} here`;
  return (
    <div class={shown.length > FEW ? "room lobby crowded" : "room lobby"}>
      <Join
        link={joinLink}
        advice={
          <>
            add <code>--host 0.0.0.0</code>
          </>
        }
      />
      <div class="people">
        {bidding ? <Rules bidding={bidding} /> : <Introduction />}
        <Card id="bidders" title={bidding?.isSettling ? "Working out the results" : title}>
          {bidding && <progress value={bidding.bids} max={bidding.bids + shown.length} aria-label="Bids in" />}
          {bidding?.problem && (
            <Notice tone="warning">This auction could not be held: {printable(bidding.problem)}</Notice>
          )}
          {presence.length === 0 && (
            <p class="empty">Nobody has joined yet. One is enough: robots fill the empty seats.</p>
          )}
          <Attendance presence={shown} after={removal} />
        </Card>
      </div>
    </div>
  );
}
