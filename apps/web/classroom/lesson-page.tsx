import type { ClassResult, Row } from "#classroom";
import { counted, percent, printable } from "#support";
import { DownloadCsv } from "../shared/download.js";
import { Card, Name, Notice, Page, Scroller } from "../shared/layout.js";
import { BoardView } from "./board.js";
import { boardOf } from "./views.js";
import { money, signed, titleOf } from "./wording.js";

const FIGURES: readonly (readonly [title: string, textOf: (row: Row) => string])[] = [
  ["Worth", ({ value }) => money(value)],
  ["Pays", ({ payment }) => money(payment)],
  ["Earns", ({ earnings }) => money(earnings)],
  ["Expected", ({ expectedEarnings }) => money(expectedEarnings)],
  ["If truthful", ({ expectedIfTruthful }) => money(expectedIfTruthful)],
  ["Gain", ({ gain }) => signed(gain)],
];

function Seats({ rows }: { rows: readonly Row[] }) {
  return (
    <Scroller label="Every seat">
      <table>
        <thead>
          <tr>
            <th>Group</th>
            <th>Bidder</th>
            <th>Wins</th>
            {FIGURES.map(([title]) => (
              <th key={title} class="number">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row.name}>
              <td>{row.group}</td>
              <th scope="row">
                <Name name={row.name} />
              </th>
              <td>{printable(row.bundle.join(", "))}</td>
              {FIGURES.map(([title, textOf]) => (
                <td key={title} class="number">
                  {textOf(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

/** The report of a class. */
export function LessonPage({ result, csv }: { result: ClassResult; csv: string }) {
  const { auctions, standings, rows } = result;
  const subtitle = `Classroom · ${counted(standings.length, "bidder")} · ${counted(auctions.length, "auction")}`;
  return (
    <Page subtitle={subtitle} progress={<DownloadCsv name="class.csv" csv={csv} />}>
      <BoardView board={boardOf(result)} />
      <Notice>
        This report <strong>names everybody, with their values and earnings</strong>. “Expected” averages a seat's
        earnings over all draws. “If truthful” is the same for the truth, with the others' reports unchanged.
      </Notice>
      {auctions.map(({ auction, mechanism, market, expectedWelfare, bestWelfare, revenue }) => (
        <Card
          key={auction}
          title={`Auction ${auction} · ${titleOf(mechanism)}`}
          lead={`${printable(market)}. Expected welfare is ${percent(bestWelfare > 0 ? expectedWelfare / bestWelfare : 1)} of the best, and revenue ${money(revenue)}.`}
        >
          <details>
            <summary>Every seat</summary>
            <Seats rows={rows.filter((row) => row.auction === auction)} />
          </details>
        </Card>
      ))}
    </Page>
  );
}
