import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { subset } from "semver";
import { expect, test } from "vitest";
import { readJson } from "./helpers/auction.js";
import { root } from "./helpers/candor.js";

test("every Node that `engines` promises can install every locked package", () => {
  const promised = readJson(join(root, "package.json")).engines.node;
  const refusing = Object.entries(readJson(join(root, "package-lock.json")).packages).filter(
    ([, { engines }]) => !subset(promised, engines?.node ?? "*"),
  );
  expect(refusing.map(([path]) => path)).toEqual([]);
});

test("no page has a lookbehind, which Safari lacks before 16.4", () => {
  const folder = join(root, "dist/web");
  const scripts = readdirSync(folder).filter((file) => file.endsWith(".js"));
  expect(scripts).toContain("bid.js");
  expect(scripts.filter((file) => /\(\?<[=!]/.test(readFileSync(join(folder, file), "utf8")))).toEqual([]);
});
