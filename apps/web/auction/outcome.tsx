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
import { amount, printable } from "#support";
import { Card, Chips, Name, Notice } from "../shared/layout.js";
import "./outcome.css";

/** With more bidders than this, the table starts at half as many, and can be searched. */
const MOST_ROWS = 24;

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
      <td class="why">{printable(explainPayment(result, bidder))}</td>
    </tr>
  );
}

function Awards({ result }: { result: AuctionResult }) {
  const [wanted, setWanted] = useState("");
  const [showsAll, setShowsAll] = useState(false);
  const isWanted = (name: string) => name.toLowerCase().includes(wanted.trim().toLowerCase());
  const found = result.bidders.filter(({ name, bundle }) => isWanted(name) || bundle.some(isWanted));
  const shown = showsAll || found.length <= MOST_ROWS ? found : found.slice(0, MOST_ROWS / 2);
  return (
    <>
      {result.bidders.length > MOST_ROWS && (
        <label class="find">
          Find a bidder or an item
          <input type="search" onInput={(event) => setWanted(event.currentTarget.value)} />
        </label>
      )}
      <table class="awards">
        <thead>
          <tr>
            <th>Bidder</th>
            {!result.chosen && <th>Wins</th>}
            <th class="number">Worth</th>
            <th class="number">Pays</th>
            <th class="why">Why</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((bidder) => (
            <Award key={bidder.name} result={result} bidder={bidder} />
          ))}
        </tbody>
      </table>
      {shown.length < found.length && (
        <button type="button" onClick={() => setShowsAll(true)}>
          Show all {amount(found.length)} bidders
        </button>
      )}
    </>
  );
}

export function Outcome({ result }: { result: AuctionResult }) {
  const { chosen, bidders, rangeValue } = result;
  const [branch, shutOut] = [explainBranch(result), explainShutOut(result)];
  return (
    <Card
      id="outcome"
      title={rangeValue === undefined ? "The outcome" : "The draw"}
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
      {bidders.length > 0 ? <Awards result={result} /> : <p class="empty">Nobody took part.</p>}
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
