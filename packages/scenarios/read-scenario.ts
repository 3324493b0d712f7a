import { displayName, readBytes } from "./file-bytes.js";
import type { ImportOptions } from "./import-options.js";
import { parseScenarioFile } from "./parse-file.js";
import type { Scenario } from "./scenario.js";

/** A scenario from a file in any format that docs/importing.md lists. The path `-` is standard input. */
export function readScenario(path: string, options?: ImportOptions): Scenario {
  return parseScenarioFile(readBytes(path), displayName(path), options);
}
