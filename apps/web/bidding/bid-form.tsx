import { useState } from "preact/hooks";
import type { Item } from "#bundles";
import { LIMITS } from "#support";
import type { ValuationSpec } from "#valuations";
import { Field } from "../shared/field.js";
import { Card, Name, Notice } from "../shared/layout.js";
import { type Draft, isBlank, type Reading, readCapacity, readValue, valuationOf } from "./draft.js";
import { FileChoice } from "./file-choice.js";

const NO_VALUES = { problem: "Give at least one item a value, if only 0." };

interface Props {
  readonly items: readonly Item[];
  readonly draft: Draft;
  readonly needsToken: boolean;
  edit(draft: Draft): void;
  join(name: string, valuation: ValuationSpec): void;
}

function Values({ items, draft, edit, isChecked }: Props & { isChecked: boolean }) {
  const typed = new Map(draft.values);
  const problemOf = (reading: Reading) => (isChecked && typeof reading !== "number" ? reading.problem : undefined);
  return (
    <>
      <div class="values">
        {items.map(({ name, supply }, item) => (
          <Field
            key={name}
            label={<Name name={name} />}
            hint={supply > 1 ? `one of ${supply}` : undefined}
            digits="decimal"
            placeholder="0"
            value={typed.get(name) ?? ""}
            problem={problemOf(item === 0 && isBlank(draft, items) ? NO_VALUES : readValue(typed.get(name) ?? ""))}
            onInput={(text) => edit({ ...draft, values: [...typed.set(name, text)] })}
          />
        ))}
      </div>
      {items.length > 1 && (
        <Field
          label="How many items can you use?"
          hint="If you get more, only your best count."
          digits="numeric"
          placeholder="all"
          value={draft.capacity}
          problem={problemOf(readCapacity(draft.capacity))}
          onInput={(capacity) => edit({ ...draft, capacity })}
        />
      )}
    </>
  );
}

export function BidForm(props: Props) {
  const { items, draft, needsToken, edit } = props;
  const [isChecked, setChecked] = useState(false);
  const name = draft.name.trim();
  const submit = (form: HTMLFormElement) => {
    const valuation = valuationOf(draft, items);
    if (valuation && name !== "" && !isBlank(draft, items)) return props.join(name, valuation);
    setChecked(true);
    requestAnimationFrame(() => form.querySelector<HTMLElement>("[aria-invalid=true]")?.focus());
  };
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        submit(event.currentTarget);
      }}
    >
      <Card title="Who are you?">
        <Field
          label="Your name"
          hint={needsToken ? "As it stands on the roster." : "It goes on the operator's screen."}
          maxLength={LIMITS.nameLength}
          value={draft.name}
          problem={isChecked && name === "" ? "Give a name." : undefined}
          onInput={(text) => edit({ ...draft, name: text })}
        />
        {needsToken && (
          <Field
            label="Your token"
            hint="The operator gave you one of your own."
            value={draft.token}
            onInput={(token) => edit({ ...draft, token })}
          />
        )}
      </Card>
      <Card title="What is each item worth to you?" lead={!draft.file && "The most that you would pay for it alone."}>
        {!draft.file && <Values {...props} isChecked={isChecked} />}
        <FileChoice file={draft.file} items={items} choose={(file) => edit({ ...draft, file })} />
      </Card>
      <Notice>
        Your valuation stays in this browser, and only answers leave it. But{" "}
        <strong>the auctioneer learns every value that it asks for</strong>, which in a small auction is all of them.
      </Notice>
      <button type="submit" class="primary">
        Join the auction
      </button>
    </form>
  );
}
