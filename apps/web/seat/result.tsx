import type { Row } from "#classroom";
import { listOf } from "#mechanism/explain.js";
import { printable } from "#support";
import type { LastAuction, SeatView } from "../classroom/views.js";
import { asShown, headingOf, money, signed, titleOf } from "../classroom/wording.js";
import { Card } from "../shared/layout.js";
import { Table } from "../shared/table.js";
import { Curve } from "./curve.js";

/** Of the figures as they are shown, so that each column adds up. */
const difference = (after: number, before: number): number => asShown(asShown(after) - asShown(before));
const gainOf = (row: Row): number => row.gain && (difference(row.expectedEarnings, row.expectedIfTruthful) || row.gain);
const luckOf = (row: Row): number => difference(row.earnings, row.expectedEarnings);
const wasDrawn = (row: Row): boolean => row.chances !== undefined || luckOf(row) !== 0;

function verdictOf(row: Row): string {
  const gain = asShown(gainOf(row));
  if (row.truthful) return "You told the truth";
  if (gain === 0) return "Your lie gained you nothing";
  return `Your lie ${gain > 0 ? "gained" : "cost"} you ${money(Math.abs(gain))}${wasDrawn(row) ? " on average" : ""}`;
}

function outcomeOf({ bundle, value, payment }: Row): string {
  if (bundle.length === 0) return `You won nothing, and paid ${asShown(payment) ? money(payment) : "nothing"}.`;
  return `You won ${printable(listOf(bundle, 4))}, worth ${money(value)} to you, and paid ${money(payment)}.`;
}

/** From what the truth earns to what this draw gave, with the report's part and luck's kept apart. */
function Ledger({ row }: { row: Row }) {
  const [gain, luck, isDrawn] = [gainOf(row), luckOf(row), wasDrawn(row)];
  const lines = [
    !row.truthful && [isDrawn ? "The truth, on average" : "The truth would earn", money(row.expectedIfTruthful)],
    !row.truthful && ["Your lie", signed(gain), gain < 0 ? "cost" : ""],
    [
      isDrawn ? `${row.truthful ? "The truth" : "Your report"}, on average` : "You earn",
      money(row.expectedEarnings),
      "total",
    ],
    isDrawn && [luck < 0 ? "Bad luck in this draw" : "Luck in this draw", signed(luck), "luck"],
    isDrawn && ["You got this time", money(row.earnings), "luck"],
  ].filter((line) => line !== false);
  if (lines.every(([, figure]) => figure === "0"))
    return row.truthful ? null : <p>The truth would have earned 0 too.</p>;
  return (
    <dl class="ledger">
      {lines.map(([label, figure, look]) => (
        <div key={label} class={look}>
          <dt>{label}</dt>
          <dd class="number">{figure}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Result({ row, last }: { row: Row; last: LastAuction }) {
  const luck = luckOf(row);
  return (
    <Card id="result" title={verdictOf(row)} lead={headingOf({ ...last, mechanism: row.mechanism })}>
      <p>
        {outcomeOf(row)}{" "}
        {luck !== 0 && `You were ${luck > 0 ? "lucky" : "unlucky"}, but luck evens out: the average is what counts.`}
      </p>
      <Ledger row={row} />
      {last.curve ? (
        <Curve row={row} points={last.curve} isAverage={wasDrawn(row)} />
      ) : (
        last.isTracing && <small>Working out what other reports would earn…</small>
      )}
    </Card>
  );
}

export function Earnings({ rows, standing }: Required<Pick<SeatView, "rows" | "standing">>) {
  const { earnings, expectedEarnings, expectedRank, among } = standing;
  const hasDraws = rows.some(wasDrawn);
  const place = among > 1 ? `Place ${expectedRank} of ${among}. ` : "";
  const luck = hasDraws ? `That is on average. The draws gave you ${money(earnings)}.` : "";
  return (
    <Card id="earnings" title={`Earned so far: ${money(expectedEarnings)}`} lead={place + luck}>
      <Table
        rows={rows}
        columns={[
          [
            "Auction",
            (row) => (
              <>
                {row.auction}. <small>{titleOf(row.mechanism)}</small>
              </>
            ),
          ],
          ["Earned", (row) => money(row.expectedEarnings), "number"],
          ["By lying", (row) => (row.truthful ? "–" : signed(gainOf(row))), "number"],
          hasDraws && ["Luck", (row) => (wasDrawn(row) ? signed(luckOf(row)) : "–"), "number"],
        ]}
      />
    </Card>
  );
}
