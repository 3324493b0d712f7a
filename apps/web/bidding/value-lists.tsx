import { useMemo } from "preact/hooks";
import { type Item, namesOf } from "#bundles";
import { amount, counted, indices } from "#support";
import { compileValuation, type ValuationSpec } from "#valuations";
import { Card, Chips } from "../shared/layout.js";
import { Table } from "../shared/table.js";
import type { Questions } from "./questions.js";

function ValueList(props: { titles: [string, string]; rows: Questions["kept"]; items: readonly Item[] }) {
  return (
    <Table
      label="Bundles and their values"
      rows={props.rows}
      columns={[
        [
          props.titles[0],
          ({ bundle }) =>
            bundle.length > 0 ? <Chips names={namesOf(bundle, props.items)} most={8} /> : "Nothing at all",
        ],
        [props.titles[1], ({ value }) => amount(value), "number"],
      ]}
    />
  );
}

export function Asked({ questions: { count, kept }, items }: { questions: Questions; items: readonly Item[] }) {
  const shown = kept.length < count ? `These are the first ${kept.length}.` : "These are all of them.";
  return (
    <Card id="asked" title="What you were asked" lead={`The auctioneer got ${counted(count, "answer")}. ${shown}`}>
      <ValueList titles={["What is this worth?", "Answer"]} rows={kept} items={items} />
    </Card>
  );
}

/** The valuation as the page read it, so that a slip shows while there is time to mend it. */
export function OwnValues({ valuation, items }: { valuation: ValuationSpec; items: readonly Item[] }) {
  const rows = useMemo(() => {
    const worth = compileValuation(
      valuation,
      items.map(({ name }) => name),
    );
    return indices(items.length).map((item) => ({ bundle: [item], value: worth.value([item]) }));
  }, [valuation, items]);
  const wanted = rows.filter(({ value }) => value > 0);
  return (
    <Card id="own" title="Your values" lead={wanted.length === 0 && "Nothing is worth anything to you."}>
      {wanted.length > 0 && <ValueList titles={["Item", "Worth alone"]} rows={wanted} items={items} />}
    </Card>
  );
}
