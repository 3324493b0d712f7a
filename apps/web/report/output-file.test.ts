import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { checkCsvTarget, checkPageTarget } from "./output-file.js";

// What a file gives that may be written but not read. Permissions would not stop a test that runs as root.
vi.mock("#log/read.js", () => ({ startOfLog: () => "" }));

test("a file that cannot be read stays, unless it is empty", () => {
  const folder = mkdtempSync(join(tmpdir(), "candor-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "locked");
  writeFileSync(path, "somebody's data");
  expect(() => checkPageTarget(path, "--report")).toThrow("so it stays");
  expect(() => checkCsvTarget(path, "a,b\n", "--csv")).toThrow("so it stays");
  writeFileSync(path, "");
  expect(() => checkPageTarget(path, "--report")).not.toThrow();
});
