import { expect, test } from "vitest";
import { candor } from "./helpers/candor.js";

test.each(["run", "classroom", "tournament", "report", "compare", "audit", "generate", "import"])(
  "the help of %s reads like the others",
  async (name) => {
    const [, description, ...groups] = (await candor([name, "--help"])).stdout.split("\n\n");
    expect(description).toMatch(/^[A-Z].*\.$/s);
    for (const group of groups) expect(group.includes("--epsilon")).toBe(group.startsWith("Rules:"));
  },
);
