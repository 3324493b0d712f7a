import { quote } from "#support";
import { DataError, describePath, foldKeys, isMapping, type Path } from "#valuations/schema";
import { isJson, parseJson } from "./json.js";
import { errorAtOffset, type Source } from "./source.js";
import { TreeLocator } from "./tree.js";
import { parseYaml } from "./yaml.js";

function field(data: unknown, key: string): unknown {
  const table = foldKeys(data);
  return isMapping(table) ? table[key] : undefined;
}

/** People know a bidder or an item by its name, not by its number. */
function describePlace(data: unknown, path: Path): string {
  const [list, index, ...rest] = path;
  const entries = list === "bidders" || list === "items" ? field(data, list) : undefined;
  const name = Array.isArray(entries) && typeof index === "number" ? field(entries[index], "name") : undefined;
  if (typeof name !== "string") return describePath(path);
  const entry = `${list === "bidders" ? "bidder" : "item"} ${quote(name)}`;
  return rest.length > 0 ? `${entry} > ${describePath(rest)}` : entry;
}

/** Reads JSON or YAML and hands the data to `interpret`, whose refusals gain the file, line and column. */
export function interpretDocument<Result>(source: Source, interpret: (data: unknown) => Result): Result {
  const { data, walk } = isJson(source) ? parseJson(source) : parseYaml(source);
  try {
    return interpret(data);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    const locator = new TreeLocator(error.path);
    walk(locator);
    const place = error.path.length > 0 ? `${describePlace(data, error.path)}: ` : "";
    throw errorAtOffset(source, Math.max(0, locator.offset), `${place}${error.reason}`);
  }
}
