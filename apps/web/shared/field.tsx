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
