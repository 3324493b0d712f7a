import { useEffect, useState } from "preact/hooks";
import { counted, printable } from "#support";
import type { SeatView } from "../classroom/views.js";
import { clockText, money, ruleOf, titleOf } from "../classroom/wording.js";
import { Card, Name, Notice } from "../shared/layout.js";
import { send } from "../shared/requests.js";
import { ReportForm } from "./report-form.js";
import { Earnings, ReportBesideTruth, Result } from "./result.js";

function OpenAuction({ bidding, secret }: { bidding: NonNullable<SeatView["bidding"]>; secret: string }) {
  const { id, number, mechanism, offer, groupSize, secondsLeft, isSettling, reportedValues } = bidding;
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
  const rivals = `You bid against ${counted(groupSize - 1, "other")}.`;
  return (
    <Card id="bidding" title={`Auction ${number} · ${titleOf(mechanism)}`}>
      {clock}
      <p class="story">
        {printable(offer.story)} {rivals} <strong>{ruleOf(bidding)}</strong>
      </p>
      <ReportForm bidding={bidding} submit={submit} />
    </Card>
  );
}

export function Seat({ view, secret }: { view: SeatView; secret: string }) {
  const { name, bidding, rows, last, standing, isEnded, isRemoved } = view;
  const row = rows.find(({ auction }) => auction === last?.number);
  useEffect(() => void scrollTo(0, 0), [bidding?.id, last?.number]);
  if (isRemoved) return <Card id="removed" title="The lecturer has removed you from this class" />;
  return (
    <>
      {isEnded && <Notice>The class is over.</Notice>}
      {last?.isMissed && (
        <Notice tone="warning">You did not bid in time in auction {last.number}, so a robot took your seat.</Notice>
      )}
      {bidding && row && (
        <small>
          You earned {money(row.earnings)} in auction {row.auction}. Its result is below.
        </small>
      )}
      {bidding && <OpenAuction key={bidding.id} bidding={bidding} secret={secret} />}
      {!bidding && !row && !isEnded && (
        <Card id="status" title="You are in" lead="Your values will appear here when the next auction starts.">
          <div class="pulse" />
        </Card>
      )}
      <div aria-live="polite">{row && last && <Result row={row} items={last.items} />}</div>
      {standing && <Earnings rows={rows} standing={standing} />}
      <small>
        Bidding as <Name name={name} />
      </small>
    </>
  );
}
