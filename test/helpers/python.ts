import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileWith } from "./auction.js";
import { root } from "./candor.js";

/** Debian's packages belong to this one, whichever is first on the PATH. */
export const PYTHON = "/usr/bin/python3";
export const PYTHON_CLIENT = join(root, "clients/python");
export const pythonBidder = join(root, "examples/python/bidder.py");

/** A copy of the Python example with another valuation written into it, as a student would make. */
export function pythonBidderWith(valuation) {
  const source = readFileSync(pythonBidder, "utf8");
  const edited = source.replace(
    /^valuation: Valuation = \{\n.*?^\}/ms,
    () => `valuation = ${JSON.stringify(valuation)}`,
  );
  if (edited === source) throw new Error("The Python example has no valuation to replace.");
  return fileWith(edited.replace("../../clients/python", PYTHON_CLIENT), "bidder.py");
}
