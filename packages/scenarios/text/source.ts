import { InputError, printable } from "#support";

/** A file's text, with the name by which messages call it. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

/** Such as `bids.csv, line 3, column 2: the reason`. */
export function fileError(fileName: string, reason: string, line?: number, column?: number): InputError {
  const place = [printable(fileName), line && `line ${line}`, column && `column ${column}`].filter(Boolean);
  return new InputError(`${place.join(", ")}: ${reason}`);
}

export function errorAtOffset({ name, text }: Source, offset: number, reason: string): InputError {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", end + 1)) {
    line++;
    lineStart = end + 1;
  }
  return fileError(name, reason, line, offset - lineStart + 1);
}

/** Told of each thing that reading left out or had to assume. */
export type NoteListener = (note: string) => void;

export function fileNote(fileName: string, note: string, line?: number): string {
  return fileError(fileName, note, line).message;
}

export interface Line {
  readonly text: string;
  readonly number: number;
}

/** The lines that are not blank, trimmed. */
export function linesOf({ text }: Source): Line[] {
  const lines: Line[] = [];
  text.split("\n").forEach((line, index) => {
    if (line.trim() !== "") lines.push({ text: line.trim(), number: index + 1 });
  });
  return lines;
}
