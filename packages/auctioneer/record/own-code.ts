import { isBuiltIn, type LoadedMechanism, type Settings } from "#mechanism";
import { printable, quote } from "#support";

/** Why this is not the code of the record's mechanism, if it is not. An object of the library goes by its name alone. */
export function mismatchOf({ mechanism, fileHash }: Settings, { name, file }: LoadedMechanism): string | undefined {
  if (isBuiltIn(mechanism)) return `its mechanism is the built-in ${mechanism}. Leave out --mechanism`;
  if (name !== mechanism) return `its mechanism is ${quote(mechanism)}, not ${quote(String(name))}`;
  if (!file || fileHash === undefined || file.hash === fileHash) return undefined;
  return `${printable(file.path)} differs from the file that it began with, whose SHA-256 is ${printable(fileHash)}`;
}

export function needOfCode({ mechanism }: Settings): string {
  return `its mechanism ${quote(mechanism)} is not built in, and a record never runs code. Give the file with --mechanism`;
}
