import { nanoid } from "nanoid";
import { useState } from "preact/hooks";
import { messageOf } from "#support";
import { Field } from "../shared/field.js";
import { Card, Notice } from "../shared/layout.js";
import { Refusal, send } from "../shared/requests.js";
import { recall, remember } from "../shared/storage.js";

/** What fits on a leaderboard. */
const LONGEST_NAME = 40;

/** The names that this browser has gone by, the latest last, each with the secret that gets it back in a new tab. */
const recallNames = () => recall<[name: string, secret: string][]>("names", "localStorage") ?? [];

function secretFor(name: string): string {
  const names = recallNames();
  const secret = new Map(names).get(name) ?? nanoid();
  remember("names", [...names.filter(([other]) => other !== name), [name, secret]], "localStorage");
  return secret;
}

export function JoinForm({ code, joined }: { code: string; joined(secret: string): void }) {
  const [typed, setTyped] = useState(recallNames().at(-1)?.[0] ?? "");
  const [token, setToken] = useState(code);
  const [needsToken, setNeedsToken] = useState(false);
  const [problem, setProblem] = useState<string>();
  const join = async () => {
    const name = typed.trim();
    if (name === "") return setProblem("Give a name.");
    const secret = secretFor(name);
    try {
      await send("api/join", secret, "POST", { name, token: token.trim() });
      joined(secret);
    } catch (error) {
      if (error instanceof Refusal && error.status === 401) setNeedsToken(true);
      setProblem(messageOf(error));
    }
  };
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        void join();
      }}
    >
      <Card title="Join the class" lead="Each auction deals you values of your own. Earn as much as you can.">
        <Field
          label="Your name"
          hint="The whole room will see it."
          maxLength={LONGEST_NAME}
          value={typed}
          onInput={setTyped}
        />
        {needsToken && (
          <Field
            label="Join code or token"
            hint="A join code follows “#code=” in the link."
            value={token}
            onInput={setToken}
          />
        )}
      </Card>
      {problem && <Notice tone="warning">{problem}</Notice>}
      <button type="submit" class="primary">
        Join
      </button>
    </form>
  );
}
