import { indices, LIMITS, quote } from "#support";
import { tidy, tooMany } from "../../names.js";
import { fileError, type Line } from "../../text/source.js";

const DATA_TYPES = ["cat", "soc", "soi", "toc", "toi"];

/** The `# KEY: value` lines of a PrefLib file. */
export class Header {
  private readonly entries = new Map<string, Line>();

  constructor(
    private readonly fileName: string,
    comments: readonly Line[],
  ) {
    for (const { text, number } of comments) {
      const [, written, value] = /^#([^:]*):(.*)$/s.exec(text) ?? [];
      const key = tidy(written ?? "").toUpperCase();
      if (!/^(DATA TYPE$|NUMBER |(ALTERNATIVE|CATEGORY) NAME \d)/.test(key)) continue;
      const first = this.entries.get(key);
      if (first) throw fileError(fileName, `${quote(key)} is here twice, first in line ${first.number}.`, number);
      this.entries.set(key, { text: tidy(value), number });
    }
    const type = this.entries.get("DATA TYPE");
    if (type && !DATA_TYPES.includes(type.text.toLowerCase())) {
      this.refuse("DATA TYPE", `the data type ${quote(type.text)} holds no bids. These do: ${DATA_TYPES.join(", ")}.`);
    }
  }

  refuse(key: string, reason: string): never {
    throw fileError(this.fileName, reason, this.entries.get(key)?.number);
  }

  count(key: string): number | undefined {
    const text = this.entries.get(key)?.text;
    if (text === undefined) return undefined;
    return /^\d+$/.test(text) ? Number(text) : this.refuse(key, `${key} must be a whole number, not ${quote(text)}.`);
  }

  /** Whether every order must hold every alternative, by the data type or else the extension. */
  isComplete(): boolean {
    const type = this.entries.get("DATA TYPE")?.text;
    return type === undefined ? /\.[st]oc$/i.test(this.fileName) : /^[st]oc$/i.test(type);
  }

  categories(): string[] {
    const numberOf = (key: string): number => Number.parseInt(key.slice("CATEGORY NAME".length), 10);
    const keys = this.keysOf("CATEGORY NAME").sort((a, b) => numberOf(a) - numberOf(b));
    return keys.map((key) => this.entries.get(key)?.text ?? "");
  }

  /** Whether the header numbers the alternatives from 0. Undefined if it names none. */
  countsFromZero(): boolean | undefined {
    if (this.entries.has("ALTERNATIVE NAME 0")) return true;
    return this.keysOf("ALTERNATIVE NAME").length > 0 ? false : undefined;
  }

  /** The alternatives, numbered from `first`. A name may be missing, or be another's too. */
  alternatives(first: number): { id: string; name?: string; line?: number }[] {
    const named = this.keysOf("ALTERNATIVE NAME");
    const count = this.count("NUMBER ALTERNATIVES") ?? named.length;
    if (count === 0) {
      this.refuse(
        "NUMBER ALTERNATIVES",
        'no alternatives. A PrefLib file has a line such as "# NUMBER ALTERNATIVES: 5".',
      );
    }
    if (count > LIMITS.items) this.refuse("NUMBER ALTERNATIVES", tooMany("item"));
    const keys = new Set(indices(count).map((index) => `ALTERNATIVE NAME ${first + index}`));
    const stray = named.find((key) => !keys.has(key));
    if (stray) {
      const range = `from ${first} to ${first + count - 1}`;
      this.refuse(stray, `${quote(stray)} is out of range: alternatives are numbered ${range}.`);
    }
    return [...keys].map((key, index) => {
      const entry = this.entries.get(key);
      return { id: String(first + index), name: entry?.text, line: entry?.number };
    });
  }

  private keysOf(start: string): string[] {
    return [...this.entries.keys()].filter((key) => key.startsWith(start));
  }
}
