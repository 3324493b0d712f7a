import type { ValuationSpec } from "#valuations";
import { displayName, readBytes } from "./file-bytes.js";
import { parseDataFile, parseValuationFile } from "./text/data-file.js";

/** One valuation from a JSON or YAML file. Given `itemNames`, it may name only those. */
export function readValuation(path: string, itemNames?: readonly string[]): ValuationSpec {
  return parseValuationFile(readBytes(path), displayName(path), itemNames);
}

/** Any JSON or YAML file, as plain data or as `interpret` reads it. Its refusals gain the line and column. */
export function readDataFile(path: string): unknown;
export function readDataFile<Result>(path: string, interpret: (data: unknown) => Result): Result;
export function readDataFile(path: string, interpret = (data: unknown) => data): unknown {
  return parseDataFile(readBytes(path), displayName(path), interpret);
}
