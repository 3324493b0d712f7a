import { printable } from "#support";

/** What the agent said that a bundle is worth. */
export interface Statement {
  readonly bundle: readonly string[];
  readonly value: number;
  /** How it was asked, where that matters. */
  readonly asked?: string;
}

export interface Remark {
  readonly message: string;
  /** What to do about it. */
  readonly advice?: string;
  readonly answers?: readonly Statement[];
}

/** What a check that does not pass has to say. A warning is about something that an agent may do without. */
export interface Finding extends Remark {
  readonly status: "failed" | "warning" | "skipped";
}

/** A fault after which the conversation cannot go on. */
export class Breakdown extends Error {
  readonly remark: Remark;

  constructor(remark: Remark) {
    super(remark.message);
    this.remark = remark;
  }
}

const MOST_SHOWN = 12;

export function shortList(entries: readonly (string | number)[]): string {
  const shown = entries.slice(0, MOST_SHOWN).map((entry) => printable(String(entry)));
  if (entries.length > MOST_SHOWN) shown.push(`and ${entries.length - MOST_SHOWN} more`);
  return shown.join(", ");
}

/** With enough digits to show a difference that counts, and too few to show rounding. */
export function exact(value: number): string {
  return String(Number(value.toPrecision(12)));
}
