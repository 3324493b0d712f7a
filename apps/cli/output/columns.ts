import stringWidth from "string-width";
import { amount } from "#support";

export interface Column {
  readonly title: string;
  readonly align?: "left" | "right";
}

export function terminalWidth(): number {
  return Math.max(60, Math.min(process.stdout.columns || 100, 140));
}

/** A column of amounts, padded so that their decimal points stand under each other. */
export function alignedAmounts(values: readonly number[]): string[] {
  const texts = values.map(amount);
  const hasCents = texts.some((text) => text.includes("."));
  const withCents = (text: string): string =>
    text.replace(/^([\d,-]+)(?:\.(\d))?$/, (_, whole, tenth = "0") => `${whole}.${tenth}0`);
  return hasCents && values.every((value) => Math.abs(value) < 1e5) ? texts.map(withCents) : texts;
}

/** Breaks text at spaces. A word longer than `width` keeps its own line. */
export function wrap(text: string, width = terminalWidth()): string[] {
  const lines = [""];
  for (const word of text.split(" ")) {
    const line = lines[lines.length - 1];
    if (line !== "" && stringWidth(`${line} ${word}`) > width) lines.push(word);
    else lines[lines.length - 1] = line === "" ? word : `${line} ${word}`;
  }
  return lines;
}

export const paragraph = (text: string): string => wrap(text).join("\n");

/** Aligned columns. A last column on the left wraps to the terminal. Cells must be printable already. */
export function formatColumns(columns: readonly Column[], rows: readonly (readonly string[])[]): string {
  const lines = [columns.map(({ title }) => title), ...rows];
  const widths = columns.map((_, column) => Math.max(...lines.map((cells) => stringWidth(cells[column]))));
  const last = columns.length - 1;
  const indent = widths.slice(0, last).reduce((total, width) => total + width + 2, 0);
  const format = (cell: string, column: number): string => {
    const padding = " ".repeat(widths[column] - stringWidth(cell));
    if (columns[column].align === "right") return padding + cell;
    if (column < last) return cell + padding;
    return wrap(cell, Math.max(30, terminalWidth() - indent)).join(`\n${" ".repeat(indent)}`);
  };
  return lines.map((cells) => cells.map(format).join("  ").trimEnd()).join("\n");
}
