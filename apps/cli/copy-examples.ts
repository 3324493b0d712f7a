import { cpSync, existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { causeOf, InputError, printable } from "#support";

/** Files that are there already stay as they are, since the user may have changed them. */
export function copyExamples(folder: string): void {
  const source = join(createRequire(import.meta.url).resolve("#dist/candor.js"), "../../examples");
  try {
    if (!existsSync(folder) || realpathSync(folder) !== realpathSync(source)) {
      cpSync(source, folder, { recursive: true, force: false });
    }
  } catch (error) {
    throw new InputError(`Cannot copy the examples to ${printable(folder)}: ${causeOf(error)}.`);
  }
  console.log(`The examples are in ${printable(folder)}. Try: candor run ${printable(join(folder, "spectrum.json"))}`);
}
