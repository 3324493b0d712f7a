import type { Row } from "#classroom";
import { printable } from "#support";
import type { LastAuction, Rival } from "../classroom/views.js";
import { money } from "../classroom/wording.js";
import { branchText, ChancesHad } from "../shared/chances.js";
import { Card, Name } from "../shared/layout.js";
import { Table } from "../shared/table.js";
import { priceText } from "./price.js";

export function ReportBesideTruth(props: {
  items: readonly string[];
  truth?: readonly number[];
  said: readonly number[];
}) {
  const { items, truth, said } = props;
  return (
    <Table
      rows={[...items.keys()]}
      columns={[
        ["Item", (item) => <Name name={items[item]} />],
        truth !== undefined && ["Worth to you", (item) => money(truth[item]), "number"],
        ["You reported", (item) => money(said[item]), "number"],
      ]}
    />
  );
}

function Group({ row, rivals }: { row: Row; rivals: readonly Rival[] }) {
  const winnersFirst = [...rivals].sort((a, b) => b.reportedValue - a.reportedValue);
  const seats = [
    { ...row, who: "You" },
    ...winnersFirst.map((rival) => ({ ...rival, who: rival.robot ? "Robot" : "Classmate" })),
  ];
  return (
    <Table
      rows={seats}
      columns={[
        ["Who", ({ who }) => who, "name"],
        ["Won", ({ bundle }) => (bundle.length > 0 ? printable(bundle.join(", ")) : <small>nothing</small>)],
        ["Bid", ({ bundle, reportedValue }) => bundle.length > 0 && money(reportedValue), "number"],
        ["Paid", ({ bundle, payment }) => (bundle.length > 0 || payment !== 0) && money(payment), "number"],
      ]}
    />
  );
}

/** The draw, the winners and the price of the last auction. */
export function Happened({ row, last: { items, rivals, sellsOne } }: { row: Row; last: LastAuction }) {
  const price = priceText(row, sellsOne);
  const unsold = items.filter((item) => ![row, ...rivals].some(({ bundle }) => bundle.includes(item)));
  return (
    <Card id="happened" title="What happened">
      {row.branch && <p>{branchText(row.branch, row.wasOffered)}</p>}
      <Group row={row} rivals={rivals} />
      {unsold.length > 0 && (
        <small>
          Unsold: {printable(unsold.join(", "))}.
          {row.branch === "grand-bundle" && " What adds nothing to a winner's bid is held back."}
        </small>
      )}
      {price && <p>{price}</p>}
      <ChancesHad {...row} />
      <details open={row.bundle.length === 0 && !row.chances}>
        <summary>Your values and your report</summary>
        <ReportBesideTruth items={items} truth={row.trueValues} said={row.reportedValues} />
      </details>
    </Card>
  );
}
