import { useEffect, useState } from "preact/hooks";
import { counted, printable } from "#support";
import type { SeatView } from "../classroom/views.js";
import { clockText, headingOf, ruleOf } from "../classroom/wording.js";
import { Card, Notice } from "../shared/layout.js";
import { send } from "../shared/requests.js";
import { Happened, ReportBesideTruth } from "./happened.js";
import { Membership } from "./membership.js";
import { ReportForm } from "./report-form.js";
import { Earnings, Result } from "./result.js";

function OpenAuction({ bidding, secret }: { bidding: NonNullable<SeatView["bidding"]>; secret: string }) {
  const { id, isPractice, offer, groupSize, secondsLeft, isSettling, reportedValues } = bidding;
  const [isChanging, setChanging] = useState(false);
  const submit = async (values: readonly number[]) => {
    await send("api/seat", secret, "POST", { auction: id, values });
    setChanging(false);
  };
  const clock = secondsLeft !== undefined && (
    <span class="clock" role="timer">
      {clockText(secondsLeft)}
    </span>
  );
  if (isSettling) {
    return (
      <Card id="status" title="Bidding has closed" lead="The results are being worked out.">
        <div class="pulse" />
      </Card>
    );
  }
  if (reportedValues && !isChanging) {
    return (
      <Card id="sent" title="Your report is in" lead="You may lock your phone. The result comes when bidding closes.">
        {clock}
        <ReportBesideTruth items={offer.items.map(({ name }) => name)} said={reportedValues} />
        <button type="button" onClick={() => setChanging(true)}>
          Change my report
        </button>
      </Card>
    );
  }
  const rivals = `You bid against ${counted(groupSize - 1, "other")}.${isPractice ? " This one does not count." : ""}`;
  return (
    <Card id="bidding" title={headingOf(bidding)}>
      {clock}
      <p class="story">
        {printable(offer.story)} {rivals} <strong>{ruleOf(bidding)}</strong>
      </p>
      <ReportForm bidding={bidding} submit={submit} />
    </Card>
  );
}

export function Seat({ view, secret }: { view: SeatView; secret: string }) {
  const { bidding, rows, last, standing, isEnded, isCalledOff } = view;
  const row = last?.row;
  useEffect(() => void scrollTo(0, 0), [bidding?.id, last?.id]);
  const lastOne = last?.isPractice ? "the practice" : `auction ${last?.number}`;
  return (
    <>
      {isEnded && <Notice>The class is over.</Notice>}
      {isCalledOff && !isEnded && (
        <Notice tone="warning">The lecturer called the auction off. Its bids do not count.</Notice>
      )}
      {last?.isMissed && (
        <Notice tone="warning">You did not bid in time in {lastOne}, so a robot took your seat.</Notice>
      )}
      {bidding && row && <small>The result of {lastOne} is below.</small>}
      {bidding && <OpenAuction key={bidding.id} bidding={bidding} secret={secret} />}
      {!bidding && !row && !isEnded && (
        <Card id="status" title="You are in" lead="Your values will appear here when the next auction starts.">
          <div class="pulse" />
        </Card>
      )}
      <div aria-live="polite">{row && <Result row={row} last={last} />}</div>
      {row && <Happened row={row} last={last} />}
      {standing && <Earnings rows={rows} standing={standing} />}
      <Membership view={view} secret={secret} />
    </>
  );
}
