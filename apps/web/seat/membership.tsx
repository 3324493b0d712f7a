import { useState } from "preact/hooks";
import { messageOf } from "#support";
import type { SeatView } from "../classroom/views.js";
import { Card, Name, Notice } from "../shared/layout.js";
import { send } from "../shared/requests.js";
import { NameField } from "./join-form.js";

/** The person's name, with the ways to mend it, to leave and to come back. */
export function Membership({
  view: { name, hasLeft, isRemoved, isEnded },
  secret,
}: {
  view: SeatView;
  secret: string;
}) {
  const [typed, setTyped] = useState<string>();
  const [problem, setProblem] = useState<string>();
  const ask = (route: string, data?: object) =>
    send(`api/${route}`, secret, "POST", data).then(
      () => {
        setTyped(undefined);
        setProblem(undefined);
      },
      (error) => setProblem(messageOf(error)),
    );
  const failure = problem && <Notice tone="warning">{problem}</Notice>;
  if (hasLeft) {
    return (
      <Card id="left" title="You have left the class" lead="Your name and your results are kept.">
        {failure}
        <button type="button" onClick={() => ask("return")}>
          Come back
        </button>
      </Card>
    );
  }
  if (typed !== undefined) {
    return (
      <form
        class="card"
        onSubmit={(event) => {
          event.preventDefault();
          if (typed.trim() === "") setProblem("Give a name.");
          else void ask("name", { name: typed.trim() });
        }}
      >
        <NameField value={typed} onInput={setTyped} />
        {failure}
        <button type="submit" class="primary">
          Keep this name
        </button>
        <button type="button" onClick={() => setTyped(undefined)}>
          Cancel
        </button>
      </form>
    );
  }
  return (
    <div class="membership">
      <small>
        {isRemoved ? "Your name is" : "Bidding as"} <Name name={name} />
      </small>
      {!isEnded && (
        <button type="button" onClick={() => setTyped(name)}>
          Change name
        </button>
      )}
      {!isEnded && !isRemoved && (
        <button type="button" onClick={() => confirm("Leave the class? You can come back.") && ask("leave")}>
          Leave
        </button>
      )}
      {failure}
    </div>
  );
}
