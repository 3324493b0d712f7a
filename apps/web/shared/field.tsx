import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import "./phone.css";

interface Props {
  readonly label: ComponentChildren;
  readonly value: string;
  readonly hint?: string;
  readonly problem?: string;
  /** Puts the field beside its label, with a keyboard of digits. */
  readonly digits?: "decimal" | "numeric";
  readonly placeholder?: string;
  readonly maxLength?: number;
  readonly readOnly?: boolean;
  onInput(value: string): void;
}

/** Enter in a list of values would send the form half filled in, so it goes to the next control. */
function moveOnAtEnter(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
  if (event.key !== "Enter") return;
  event.preventDefault();
  const stops = [...(event.currentTarget.form?.querySelectorAll<HTMLElement>("[type=text], [type=submit]") ?? [])];
  stops[stops.indexOf(event.currentTarget) + 1]?.focus();
}

export function Field({ label, hint, problem, digits, onInput, ...input }: Props) {
  const id = useId();
  return (
    <div class={digits ? "field beside" : "field"}>
      <label for={id}>
        {label} {hint && <small>{hint}</small>}
      </label>
      <input
        {...input}
        id={id}
        type="text"
        inputMode={digits}
        enterKeyHint={digits && "next"}
        onKeyDown={digits && moveOnAtEnter}
        required={!digits}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        aria-invalid={problem !== undefined}
        aria-describedby={problem && `${id}-problem`}
        onInput={(event) => onInput(event.currentTarget.value)}
      />
      {problem && (
        <p class="problem" id={`${id}-problem`}>
          {problem}
        </p>
      )}
    </div>
  );
}
