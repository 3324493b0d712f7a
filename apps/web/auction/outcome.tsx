import { useState } from "preact/hooks";
import type { AuctionResult } from "#auctioneer";
import {
  explainBranch,
  explainLying,
  explainPayment,
  explainShutOut,
  explainUnsold,
  explainWelfare,
} from "#mechanism/explain.js";
import { amount, counted, printable } from "#support";
import { DownloadCsv } from "../shared/download.js";
import { Card, Chips, Name, Notice } from "../shared/layout.js";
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

function Award({ result, bidder }: { result: AuctionResult; bidder: AuctionResult["bidders"][number] }) {
  const { name, bundle, value, payment } = bidder;
  return (
    <tr>
      <th scope="row">
        <Name name={name} />
      </th>
      {!result.chosen && (
        <td class="bundle">{bundle.length > 0 ? <Chips names={bundle} most={12} /> : <small>nothing</small>}</td>
      )}
      <td class="number worth">{amount(value)}</td>
      <td class="number pays">{amount(payment)}</td>
      <td class="why">
        <details>
          <summary>Why</summary>
          {printable(explainPayment(result, bidder))}
        </details>
      </td>
    </tr>
  );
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
      <table class="awards" hidden={shown.length === 0}>
        <thead>
          <tr>
            <th>Bidder</th>
            {!result.chosen && <th>Wins</th>}
            <th class="number">Worth</th>
            <th class="number">Pays</th>
            <th class="why" aria-label="Why" />
          </tr>
        </thead>
        <tbody>
          {shown.map((bidder) => (
            <Award key={bidder.name} result={result} bidder={bidder} />
          ))}
        </tbody>
      </table>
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
