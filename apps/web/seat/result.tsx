import type { Row } from "#classroom";
import { counted } from "#support";
import type { SeatView } from "../classroom/views.js";
import { money, signed, titleOf } from "../classroom/wording.js";
import { ChancesHad } from "../shared/chances.js";
import { Card, Chips, Figures, Name } from "../shared/layout.js";
import { Table } from "../shared/table.js";

function wonText({ bundle }: Row): string {
  return bundle.length > 0 ? `You won ${counted(bundle.length, "item")}` : "You won nothing";
}

function verdictOf({ truthful, gain }: Row): string {
  if (truthful) return "You told the truth.";
  if (gain === 0) return "Your report did as well as the truth.";
  return `Your report did ${gain > 0 ? "better" : "worse"} than the truth.`;
}

export function ReportBesideTruth(props: {
  items: readonly string[];
  truth?: readonly number[];
  said: readonly number[];
}) {
  return (
    <Table
      rows={[...props.items.keys()]}
      columns={[
        ["Item", (item) => <Name name={props.items[item]} />],
        !!props.truth && ["Worth to you", (item) => money(props.truth?.[item] ?? 0), "number"],
        ["You reported", (item) => money(props.said[item]), "number"],
      ]}
    />
  );
}

export function Result({ row, items }: { row: Row; items: readonly string[] }) {
  const { auction, mechanism, bundle, value, payment, earnings, expectedEarnings, expectedIfTruthful, chances } = row;
  return (
    <Card id="result" title={wonText(row)} lead={`Auction ${auction} · ${titleOf(mechanism)}`}>
      {bundle.length > 0 && <Chips names={bundle} />}
      <Figures
        figures={[
          { label: "Worth to you", value: money(value) },
          { label: "You pay", value: money(payment) },
          { label: "You earn", value: money(earnings) },
        ]}
      />
      <div class={row.gain < 0 ? "verdict notice warning" : "verdict notice"}>
        <h3>{verdictOf(row)}</h3>
        <Figures
          figures={[
            { label: "Your report", value: money(expectedEarnings) },
            { label: "The truth", value: money(expectedIfTruthful) },
          ]}
        />
        <small>Earnings{chances && " on average over all draws,"} with the others' reports unchanged.</small>
      </div>
      <ChancesHad {...row} />
      <details>
        <summary>Your values and your report</summary>
        <ReportBesideTruth items={items} truth={row.trueValues} said={row.reportedValues} />
      </details>
    </Card>
  );
}

export function Earnings({ rows, standing }: Required<Pick<SeatView, "rows" | "standing">>) {
  const { earnings, rank, among } = standing;
  return (
    <Card id="earnings" title={`Earned so far: ${money(earnings)}`} lead={among > 1 && `Place ${rank} of ${among}`}>
      <Table
        rows={rows}
        columns={[
          ["Auction", (row) => `${row.auction}. ${titleOf(row.mechanism)}`],
          ["Earned", (row) => money(row.earnings), "number"],
          ["Lie's gain", (row) => (row.truthful ? "–" : signed(row.gain)), "number"],
        ]}
      />
    </Card>
  );
}
