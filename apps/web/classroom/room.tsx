import { counted, printable, quote } from "#support";
import { Attendance } from "../shared/attendance.js";
import { Join } from "../shared/join.js";
import { Card, Chips, Name, Notice } from "../shared/layout.js";
import type { Action, LecturerView } from "./views.js";
import { clockText, headingOf, ruleOf, titleOf } from "./wording.js";

/** Above so many names, the list is set smaller. */
const FEW = 8;

function Introduction({ wasPractice }: { wasPractice: boolean }) {
  return (
    <Card
      title="Does lying pay?"
      lead={wasPractice && "The practice is over. Its results are on the phones, and do not count."}
    >
      <ol class="primer">
        <li>Each auction puts you in a new group, and deals you private values.</li>
        <li>Your bid is what you report: those values, or something else.</li>
        <li>
          You earn the true value of what you win, less what you pay. Where there is a draw, your average over all draws
          counts.
        </li>
      </ol>
    </Card>
  );
}

function Rules({ bidding }: { bidding: NonNullable<LecturerView["bidding"]> }) {
  const { isPractice, robotsShade, offer, secondsLeft } = bidding;
  return (
    <Card id="rules" title={headingOf(bidding)}>
      {secondsLeft !== undefined && (
        <span class="clock" role="timer">
          {clockText(secondsLeft)}
        </span>
      )}
      <p>
        {printable(offer.story)} <strong>{ruleOf(bidding)}</strong> Robots{" "}
        {robotsShade ? "report 70 to 90% of their values" : "tell the truth"}.
        {isPractice && " This one does not count."}
      </p>
      <Chips names={offer.items.map(({ name, supply }) => (supply > 1 ? `${name} × ${supply}` : name))} />
    </Card>
  );
}

function Removed({ names, act }: { names: readonly string[]; act(action: Action): void }) {
  if (names.length === 0) return null;
  return (
    <details class="removed">
      <summary>{names.length} removed</summary>
      {names.map((name) => (
        <button key={name} type="button" onClick={() => act({ type: "restore", name })}>
          Let <Name name={name} /> back in
        </button>
      ))}
    </details>
  );
}

/** The QR code, with everybody who has joined or, while bidding is open, those who have yet to bid. */
export function Room({
  view: { joinLink, presence, removed, bidding, wasPractice },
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
        {bidding ? <Rules bidding={bidding} /> : <Introduction wasPractice={wasPractice} />}
        <Card id="bidders" title={bidding?.isSettling ? "Working out the results" : title}>
          {bidding && <progress value={bidding.bids} max={bidding.bids + shown.length} aria-label="Bids in" />}
          {bidding?.isSettling && (
            <p>
              Waiting for the mechanism “{printable(titleOf(bidding.mechanism))}” to decide group{" "}
              {bidding.settlingGroup} of {bidding.groups}. <strong>Call off</strong> stops it.
            </p>
          )}
          {bidding?.problem && (
            <Notice tone="warning">This auction could not be held: {printable(bidding.problem)}</Notice>
          )}
          {presence.length === 0 && (
            <p class="empty">Nobody has joined yet. One is enough: robots fill the empty seats.</p>
          )}
          {!bidding?.isSettling && <Attendance presence={shown} after={removal} />}
          <Removed names={removed} act={act} />
        </Card>
      </div>
    </div>
  );
}
