// A record replays only if the same answers lead to the same queries and figures. These tests notice any change of those.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import semver from "semver";
import { expect, test } from "vitest";
import { localOracle } from "#bundles";
import { TUNING as BRANCH_AND_PRICE } from "#mechanism/branch-and-price/tuning.js";
import { TUNING as LOCAL_SEARCH } from "#mechanism/local-search/tuning.js";
import { TUNING as MLCA } from "#mechanism/mlca/tuning.js";
import { MECHANISMS } from "#mechanism/registry.js";
import { TUNING as DEMAND } from "#mechanism/submodular-vcg/tuning.js";
import { generateScenario, valuationsOf } from "#scenarios";
import packageJson from "../../../package.json" with { type: "json" };
import { root } from "../../../test/helpers/candor.js";
import { sha256 } from "../conduct/hashes.js";
import { readRecord, runAuction, verifyRecord } from "../index.js";
import { decided } from "../testing/market.js";
import { recordPath } from "../testing/records.js";
import { ENGINE_VERSION } from "./entries.js";

const fixtures = join(root, "test/fixtures");
const ADVICE = "A solver has changed. If this engine is released, raise ENGINE_VERSION; only otherwise update with -u";
const IRREGULAR = ["graphic", "laminar", "transversal"];

const small = { bidders: 3, items: 6 };
const wide = { bidders: 4, items: 16, kinds: ["uniform", "coverage", "partition"] };
const irregular = { bidders: 3, items: 24, kinds: IRREGULAR };
const projects = (choose, more) => ({ mechanism: "public-projects", choose, ...more });
const core = (mechanism) => ({ mechanism, pricing: "core" });
const sampled = { basis: "sampled", gapParts: expect.anything() };

/** Its best three items, but for one rare bundle. */
const nearlyBestThree = (bundle) => 30 * Math.min(3, bundle.length) - (bundle.join() === "0,1,2" ? 30 : 0);
const complements = (bundle) => 3 * bundle.length ** 1.5 + Math.min(2, bundle.filter((item) => item % 2).length);

/** A name, the market, the settings, what shows that the path was taken, and a valuation in place of the first. */
const PATHS = [
  ["tables", small, {}, { basis: "exact" }],
  ["tables of many bidders, at posted prices", { bidders: 60, items: 6, supply: 3 }, {}, { basis: "exact" }],
  ["formulas and blocks", wide, {}, { basis: "guessed" }],
  ["samples, with far blocks", irregular, {}, sampled],
  ["samples, among many bidders", { bidders: 12, items: 30, kinds: IRREGULAR, interest: 16 }, {}, sampled],
  ["a refuted guess", wide, {}, sampled, nearlyBestThree],
  ["answers outside the class", irregular, {}, { certified: false }, complements],
  [
    "the paper's rules",
    { bidders: 2, items: 2 },
    { solver: "paper", epsilon: 0.2, range: "paper", charge: "flat" },
    {},
  ],
  ["no wrapper", wide, { mechanism: "midr-vcg", solver: "sampled" }, sampled],
  ["projects from tables", small, projects(2), { basis: "exact" }],
  ["projects from formulas", { bidders: 4, items: 24, kinds: ["coverage"] }, projects(3), { basis: "guessed" }],
  ["projects from samples", irregular, projects(3), sampled],
  ["projects from pools", { bidders: 64, items: 18, kinds: ["graphic"] }, projects(3, { epsilon: 0.05 }), sampled],
  ["exact prices by recursion", small, { mechanism: "exact-vcg" }, {}],
  ["exact prices by search", { bidders: 12, items: 10, supply: 6 }, { mechanism: "exact-vcg" }, {}],
  ["substitutes", irregular, { mechanism: "substitutes-vcg" }, { certified: true }],
  ["diminishing returns", wide, { mechanism: "submodular-vcg" }, { certified: true }],
  ["the same, cut short", wide, { mechanism: "submodular-vcg", queryBudget: 60 }, { certified: false }],
  ["core prices by recursion", small, core("exact-vcg"), {}, complements],
  ["core prices by search", { bidders: 12, items: 10, supply: 6 }, core("exact-vcg"), {}],
  ["learned queries", { model: "lsvm" }, { mechanism: "mlca", queryBudget: 12 }, { certified: true }],
  ["the same, with core prices", { model: "gsvm" }, { ...core("mlca"), queryBudget: 12 }, { certified: true }],
  ["first price", wide, { mechanism: "greedy-first-price" }, {}],
];

test("every mechanism and every path of the solver replays, with the queries and figures of this engine", async () => {
  const [hashes, mechanisms] = [{}, new Set()];
  for (const [name, shape, settings, signs, odd] of PATHS) {
    const scenario = generateScenario({ ...shape, seed: "engine" });
    const bidders = valuationsOf(scenario).map((valuation, seat) =>
      localOracle(`b${seat}`, odd && seat === 0 ? { value: odd } : valuation),
    );
    const record = recordPath();
    const result = await runAuction({ items: scenario.items, bidders, settings, seed: "engine", record });
    expect(result, name).toMatchObject(signs);
    const verdict = await verifyRecord(record);
    expect(verdict.status, name).toBe("valid");
    hashes[name] = sha256(JSON.stringify([decided(result), verdict.record.bidders.map(({ digest }) => digest)]));
    mechanisms.add(result.settings.mechanism);
  }
  expect([...mechanisms].sort()).toEqual(Object.keys(MECHANISMS).sort());
  // A number that none of these markets feels could still move another.
  const engine = JSON.stringify({ hashes, tuning: { LOCAL_SEARCH, BRANCH_AND_PRICE, DEMAND, MLCA } }, null, 2);
  await expect(`${engine}\n`, ADVICE).toMatchFileSnapshot(join(fixtures, `engine-${ENGINE_VERSION}.snap`));
});

test("the package's version rises with the engine, so that a record names the release to verify it with", () => {
  const names = readdirSync(fixtures).filter((name) => /^record-.*\.candor$/.test(name));
  const records = names.map((name) => readRecord(join(fixtures, name)));
  const [own, earlier] = [true, false].map((is) => records.filter(({ engine }) => (engine === ENGINE_VERSION) === is));
  expect(own.length).toBeGreaterThan(0);
  for (const { release } of own) {
    expect(semver.gte(packageJson.version, release)).toBe(true);
    for (const older of earlier) expect(semver.gt(release, older.release), `engine ${older.engine}`).toBe(true);
  }
});
