import { nanoid } from "nanoid";
import { useState } from "preact/hooks";
import { messageOf } from "#support";
import { Field } from "../shared/field.js";
import { Card, Notice } from "../shared/layout.js";
import { Refusal, send } from "../shared/requests.js";
import { recall, remember } from "../shared/storage.js";

/** What fits on a leaderboard. */
const LONGEST_NAME = 40;

/** One for the whole browser. The pages of an earlier release kept one for each name, the latest last. */
export function browserSecret(): string {
  const stored = recall<string>("secret", "localStorage") ?? recall<string[][]>("names", "localStorage")?.at(-1)?.[1];
  const secret = stored ?? nanoid();
  remember("secret", secret, "localStorage");
  return secret;
}

export function NameField(props: { value: string; onInput(value: string): void }) {
  return <Field label="Your name" hint="The whole room will see it." maxLength={LONGEST_NAME} {...props} />;
}

export function JoinForm({ code, secret, joined }: { code: string; secret: string; joined(): void }) {
  const [typed, setTyped] = useState("");
  const [token, setToken] = useState(code);
  const [needsToken, setNeedsToken] = useState(false);
  const [problem, setProblem] = useState<string>();
  const ask = async (route: "join" | "move") => {
    const name = typed.trim();
    if (name === "") return setProblem("Give a name.");
    try {
      await send(`api/${route}`, secret, "POST", { name, token: token.trim() });
      joined();
    } catch (error) {
      if (error instanceof Refusal && error.status === 401) setNeedsToken(true);
      // Another tab has joined meanwhile.
      if (messageOf(error).includes("has a seat already")) joined();
      else setProblem(messageOf(error));
    }
  };
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        void ask("join");
      }}
    >
      <Card title="Join the class" lead="Each auction deals you values of your own. Earn as much as you can.">
        <NameField value={typed} onInput={setTyped} />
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
      {problem?.includes("belongs to another") && (
        <button type="button" onClick={() => ask("move")}>
          That is me: move my seat here
        </button>
      )}
    </form>
  );
}
