import type { ClassResult, Row, SheetName } from "#classroom";
import { counted, percent, printable } from "#support";
import { Card, Name, Notice, Page } from "../shared/layout.js";
import { type Column, Table } from "../shared/table.js";
import { BoardView } from "./board.js";
import { Downloads } from "./downloads.js";
import { boardOf } from "./views.js";
import { money, signed, titleOf } from "./wording.js";

const SEATS: readonly Column<Row>[] = [
  ["Group", ({ group }) => group],
  ["Bidder", ({ name }) => <Name name={name} />, "name"],
  ["Wins", ({ bundle }) => printable(bundle.join(", "))],
  ["Worth", ({ value }) => money(value), "number"],
  ["Pays", ({ payment }) => money(payment), "number"],
  ["Earns", ({ earnings }) => money(earnings), "number"],
  ["Expected", ({ expectedEarnings }) => money(expectedEarnings), "number"],
  ["If truthful", ({ expectedIfTruthful }) => money(expectedIfTruthful), "number"],
  ["Gain", ({ gain }) => signed(gain), "number"],
];

/** The report of a class. */
export function LessonPage({ result, sheets }: { result: ClassResult; sheets: Readonly<Record<SheetName, string>> }) {
  const { auctions, standings, rows } = result;
  const subtitle = `Classroom · ${counted(standings.length, "bidder")} · ${counted(auctions.length, "auction")}`;
  return (
    <Page
      subtitle={subtitle}
      progress={
        <nav class="tools">
          <Downloads contentOf={async (name) => sheets[name]} />
        </nav>
      }
    >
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
            <Table
              label={`Every seat of auction ${auction}`}
              columns={SEATS}
              rows={rows.filter((row) => row.auction === auction)}
            />
          </details>
        </Card>
      ))}
    </Page>
  );
}
