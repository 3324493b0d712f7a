import type { ComponentChildren } from "preact";
import { printable } from "#support";
import { switchTheme } from "./theme.js";
import "./base.css";
import "./parts.css";

interface Parent {
  readonly children?: ComponentChildren;
}

export function Page(props: Parent & { subtitle?: string; progress?: ComponentChildren; narrow?: boolean }) {
  return (
    <div class={props.narrow ? "page narrow" : "page"}>
      <header class="masthead">
        <h1>Candor</h1>
        <p class="subtitle">{props.subtitle}</p>
        {props.progress}
        <button type="button" class="theme" aria-label="Switch between light and dark" onClick={switchTheme} />
      </header>
      <main>{props.children}</main>
    </div>
  );
}

export function Card({ title, lead, id, children }: Parent & { title: string; lead?: ComponentChildren; id?: string }) {
  return (
    <section class="card" id={id}>
      <h2>{title}</h2>
      {lead && <p class="lead">{lead}</p>}
      {children}
    </section>
  );
}

export function Notice({ tone = "plain", children }: Parent & { tone?: "plain" | "warning" }) {
  return (
    <div class={`notice ${tone}`} role={tone === "warning" ? "alert" : "note"}>
      {children}
    </div>
  );
}

export interface Figure {
  readonly label: string;
  readonly value: string;
  readonly note?: string;
}

export function Figures({ figures }: { figures: readonly Figure[] }) {
  return (
    <dl class="figures">
      {figures.map(({ label, value, note }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd class="value">{value}</dd>
          {note && <dd class="note">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}

export function Definitions({ entries }: { entries: readonly { term: string; remark?: string; meaning: string }[] }) {
  return (
    <dl class="definitions">
      {entries.map(({ term, remark, meaning }) => (
        <div key={term}>
          <dt>
            <Name name={term} /> {remark && <small>{remark}</small>}
          </dt>
          <dd>{printable(meaning)}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A name that somebody chose. Its direction cannot spill into the text around it. */
export function Name({ name }: { name: string }) {
  return <bdi>{printable(name)}</bdi>;
}

export function Chips({ names, most = 24 }: { names: readonly string[]; most?: number }) {
  const list = (shown: readonly string[]) => (
    <ul class="chips">
      {shown.map((name) => (
        <li key={name}>
          <Name name={name} />
        </li>
      ))}
    </ul>
  );
  if (names.length <= most) return list(names);
  return (
    <>
      {list(names.slice(0, most))}
      <details>
        <summary>{names.length - most} more</summary>
        {list(names.slice(most))}
      </details>
    </>
  );
}
