import { useEffect, useState } from "preact/hooks";
import type { BidderStatus, Outcome, Receipt } from "#bidder/core";
import { amount, counted } from "#support";
import { branchText, ChancesHad } from "../shared/chances.js";
import { Card, Chips, Figures, Name, Notice } from "../shared/layout.js";
import { Primer } from "../shared/primer.js";
import { type Catalogue, fetchCatalogue } from "./catalogue.js";
import { type Entry, useBidder, type Venue } from "./use-bidder.js";
import { Asked, OwnValues } from "./value-lists.js";

const STATUS: Record<BidderStatus, [title: string, advice: string]> = {
  connecting: ["Connecting", "Looking for the auctioneer."],
  waiting: ["You are in", "Keep this page open and the screen on. It answers for you when the auction starts."],
  bidding: ["The auction is running", "Keep this page open. It is answering the auctioneer's questions."],
  reconnecting: ["Reconnecting", "The connection was lost. This page keeps trying."],
};

function titleOf({ bundle, chosen }: Outcome): string {
  if (chosen) return `${counted(chosen.length, "project")} chosen`;
  return bundle.length > 0 ? `You won ${counted(bundle.length, "item")}` : "You won nothing this time";
}

/** An outcome does not name the branch, and the catalogue does once the auction is over. */
function useBranch({ code, catalogue }: Venue): Catalogue["branch"] {
  const [branch, setBranch] = useState(catalogue.branch);
  useEffect(() => {
    if (catalogue.mechanism !== "wrapped-midr") return;
    fetchCatalogue(code).then(
      (latest) => latest !== "refused" && latest.id === catalogue.id && setBranch(latest.branch),
      () => {},
    );
  }, []);
  return branch;
}

function Result({ outcome, receipt, venue }: { outcome: Outcome; receipt?: Receipt; venue: Venue }) {
  const branch = useBranch(venue);
  const { bundle, chosen, value, payment } = outcome;
  const names = chosen ?? bundle;
  return (
    <Card id="result" title={titleOf(outcome)}>
      {names.length > 0 && <Chips names={names} />}
      <Figures
        figures={[
          { label: "Worth to you", value: amount(value) },
          { label: "You pay", value: amount(payment) },
          { label: "Your gain", value: amount(value - payment) },
        ]}
      />
      {branch && <p>{branchText(branch, bundle.length > 0)}</p>}
      <ChancesHad {...outcome} />
      {receipt && (
        <details class="receipt">
          <summary>Your receipt</summary>
          <p>{receipt.findings.join(" ")} If the auctioneer publishes its record, check it with:</p>
          <p>
            <code>{receipt.command}</code>
          </p>
        </details>
      )}
    </Card>
  );
}

export function Bidding(props: { entry: Entry; venue: Venue; withdraw(refusal?: string): void }) {
  const { items, mechanism, pricing } = props.venue.catalogue;
  const refused = (reason: string) => props.withdraw(`The auctioneer refused: ${reason}.`);
  const missed = () => {
    props.venue.replace({ ...props.venue.catalogue, hasStarted: true });
    props.withdraw();
  };
  const { status, questions, outcome, receipt, failure } = useBidder(props.entry, props.venue, refused, missed);
  const [title, advice] = STATUS[status];
  const back = (label: string) => (
    <button type="button" onClick={() => props.withdraw()}>
      {label}
    </button>
  );
  return (
    <>
      <div aria-live="polite">
        {outcome && <Result outcome={outcome} receipt={receipt} venue={props.venue} />}
        {!outcome && failure && (
          <Card id="failure" title="You are not in the auction">
            <Notice tone="warning">{failure}</Notice>
            {back("Back to my values")}
          </Card>
        )}
        {!outcome && !failure && (
          <Card id="status" title={title} lead={advice}>
            <p>
              Bidding as{" "}
              <strong>
                <Name name={props.entry.name} />
              </strong>
            </p>
            <div class="pulse" />
            {status !== "bidding" && questions.count === 0 && back("Leave and change my values")}
          </Card>
        )}
      </div>
      {questions.count > 0 && <Asked questions={questions} items={items} />}
      {status === "waiting" && questions.count === 0 && <OwnValues valuation={props.entry.valuation} items={items} />}
      {(outcome || !failure) && <Primer mechanism={mechanism} pricing={pricing} />}
    </>
  );
}
