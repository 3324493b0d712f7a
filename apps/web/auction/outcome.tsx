import { useState } from "preact/hooks";
import type { AuctionResult } from "#auctioneer";
import {
  explainBranch,
  explainLeftOut,
  explainLying,
  explainPayment,
  explainShutOut,
  explainTies,
  explainUnsold,
  explainWelfare,
} from "#mechanism/explain.js";
import { amount, counted, printable } from "#support";
import { DownloadCsv } from "../shared/download.js";
import { Card, Chips, Name, Notice } from "../shared/layout.js";
import { type Column, Table } from "../shared/table.js";
import { winnersAndOthers } from "./winners.js";
import "./outcome.css";

/** With more bidders than this the table can be searched, and it starts with so many winners at most. */
const MOST_ROWS = 24;

interface Props {
  readonly result: AuctionResult;
  readonly csv?: string;
}

function withFlagsAsCode(sentence: string) {
  return sentence.split(/(--[a-z-]+)/).map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part));
}

function columnsOf(result: AuctionResult): (Column<AuctionResult["bidders"][number]> | false)[] {
  return [
    ["Bidder", ({ name }) => <Name name={name} />, "name"],
    !result.chosen && [
      "Wins",
      ({ bundle }) => (bundle.length > 0 ? <Chips names={bundle} most={12} /> : <small>nothing</small>),
      "bundle",
    ],
    ["Worth", ({ value }) => amount(value), "number worth"],
    ["Pays", ({ payment }) => amount(payment), "number pays"],
    [
      "",
      (bidder) => (
        <details>
          <summary>Why</summary>
          {printable(explainPayment(result, bidder))}
        </details>
      ),
      "why",
    ],
  ];
}

function Awards({ result, csv }: Props) {
  const [wanted, setWanted] = useState("");
  const [showsAll, setShowsAll] = useState(false);
  const isWanted = (name: string) => name.toLowerCase().includes(wanted.trim().toLowerCase());
  const [winners, others] = winnersAndOthers(result.bidders);
  const isSearching = wanted.trim() !== "";
  const found = [...winners, ...others].filter(({ name, bundle }) => isWanted(name) || bundle.some(isWanted));
  const shown = showsAll ? found : (isSearching ? found : winners).slice(0, MOST_ROWS);
  return (
    <>
      {winners.length === 0 && <p>Nobody won anything in this auction.</p>}
      {shown.length > 0 && <Table class="awards" columns={columnsOf(result)} rows={shown} keyOf={({ name }) => name} />}
      <div class="more">
        {!showsAll && !isSearching && others.length > 0 && winners.length > 0 && (
          <p>{counted(others.length, "other bidder")} won nothing and paid nothing.</p>
        )}
        {shown.length < found.length && (
          <button type="button" onClick={() => setShowsAll(true)}>
            Show all {counted(found.length, "bidder")}
          </button>
        )}
        {result.bidders.length > MOST_ROWS && (
          <label class="find">
            Find a bidder or an item
            <input type="search" onInput={(event) => setWanted(event.currentTarget.value)} />
          </label>
        )}
        {csv && <DownloadCsv name="auction.csv" csv={csv} />}
      </div>
    </>
  );
}

export function Outcome({ result, csv }: Props) {
  const { chosen, bidders } = result;
  const [branch, shutOut] = [explainBranch(result), explainShutOut(result)];
  return (
    <Card
      id="outcome"
      title={chosen ? "What was chosen, and who pays what" : "Who won what"}
      lead={branch && withFlagsAsCode(printable(branch))}
    >
      {chosen && (
        <div class="chosen">
          <h3>Chosen for everybody</h3>
          {chosen.length > 0 ? <Chips names={chosen} /> : <p class="empty">No project was drawn.</p>}
        </div>
      )}
      {shutOut && (
        <Notice tone="warning">
          <p>{withFlagsAsCode(printable(shutOut))}</p>
        </Notice>
      )}
      {[...explainLeftOut(result, 30), explainTies(result)].map((text) => text && <p key={text}>{printable(text)}</p>)}
      {bidders.length > 0 ? <Awards result={result} csv={csv} /> : <p class="empty">Nobody took part.</p>}
      {result.unsold.length > 0 && (
        <div class="unsold">
          <h3>Unsold</h3>
          {explainUnsold(result, 30).map((sentence) => (
            <p key={sentence}>{printable(sentence)}</p>
          ))}
        </div>
      )}
      <Notice>
        <p>{explainWelfare(result)}</p>
        <p>
          <strong>{explainLying(result)}</strong>
        </p>
      </Notice>
    </Card>
  );
}
