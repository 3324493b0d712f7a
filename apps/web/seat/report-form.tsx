import { useMemo, useState } from "preact/hooks";
import { SLIDER } from "#classroom/plan.js";
import { amount, messageOf, sum } from "#support";
import type { ValuationSpec } from "#valuations";
import type { SeatView } from "../classroom/views.js";
import { money } from "../classroom/wording.js";
import { Field } from "../shared/field.js";
import { Name, Notice } from "../shared/layout.js";
import { useRemembered } from "../shared/storage.js";
import { type ReportDraft, Reporter, TRUTH } from "./report.js";

function bundleRule(valuation: ValuationSpec, { trueValues, grandValue }: Reporter): string {
  const capacity = valuation.kind === "uniform" ? valuation.capacity : valuation.kind === "unit-demand" ? 1 : undefined;
  if (trueValues.length === 1) return "";
  if (capacity === 1) return "If you get several items, only your best counts.";
  if (capacity !== undefined) return `If you get more than ${capacity} items, only your best ${capacity} count.`;
  if (valuation.kind === "additive") return "The values of the items that you get add up.";
  return `All the items together are worth ${money(grandValue)} to you, and one by one ${money(sum(trueValues))}.`;
}

/** Without grouping, and never with three decimals, which would read two ways once it is edited. */
const asTyped = (value: number): string => String(value < 1 ? Number(value.toPrecision(3)) : Number(value.toFixed(2)));

interface Props {
  readonly bidding: NonNullable<SeatView["bidding"]>;
  submit(values: readonly number[]): Promise<void>;
}

export function ReportForm({ bidding: { id, offer, valuation }, submit }: Props) {
  const reporter = useMemo(() => new Reporter(valuation, offer), [id]);
  const [saved, save] = useRemembered("report", { id, draft: TRUTH });
  const draft = saved.id === id ? saved.draft : TRUTH;
  const edit = (changed: ReportDraft) => save({ id, draft: changed });
  const [failure, setFailure] = useState<string>();
  const isEdited = Object.keys(draft.typed).length > 0;
  const isTruth = draft.factor === 1 && !isEdited;
  const percent = Math.round(100 * draft.factor);
  return (
    <form
      class="report"
      onSubmit={(event) => {
        event.preventDefault();
        const values = reporter.answers(draft);
        if (values) submit(values).catch((error) => setFailure(messageOf(error)));
        else event.currentTarget.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
      }}
    >
      <div class="values">
        <div class="titles" aria-hidden="true">
          <span>Worth to you</span>
          <span>You report</span>
        </div>
        {offer.items.map(({ name, supply }, item) => {
          const reading = reporter.read(draft, item);
          return (
            <Field
              key={name}
              label={
                <>
                  <span>
                    <Name name={name} /> {supply > 1 && <small>one of {supply}</small>}
                  </span>
                  <strong>{money(reporter.trueValues[item])}</strong>
                </>
              }
              digits="decimal"
              readOnly={!reporter.isEditable}
              value={draft.typed[item] ?? asTyped(draft.factor * reporter.trueValues[item])}
              problem={typeof reading === "number" ? undefined : reading.problem}
              onInput={(text) => edit({ ...draft, typed: { ...draft.typed, [item]: text } })}
            />
          );
        })}
      </div>
      <small>
        {bundleRule(valuation, reporter)} The cap is {amount(offer.cap)} an item.
      </small>
      <div class="scale">
        <label>
          {isEdited ? "Scale my values" : `${percent}% of my values`}
          <input
            type="range"
            min={0}
            max={SLIDER.most}
            step={SLIDER.step}
            value={percent}
            onInput={(event) => edit({ factor: event.currentTarget.valueAsNumber / 100, typed: {} })}
          />
        </label>
        <button type="button" disabled={isTruth} onClick={() => edit(TRUTH)}>
          Reset
        </button>
      </div>
      {failure && <Notice tone="warning">Your report was not sent. {failure}</Notice>}
      <button type="submit" class="primary">
        {isTruth ? "Send my true values" : "Send this report"}
      </button>
    </form>
  );
}
