// Every NAME.entry.ts becomes dist/NAME.js, and every NAME.browser.tsx becomes dist/web/NAME.js (and .css).
// The benchmark is built to bench/dist, which is not published.
import { chmodSync, readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { writeLicences } from "./licences.js";

const sources = ["apps", "packages", "bench"].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
);
const entries = (suffix) =>
  sources.filter((file) => file.endsWith(suffix)).map((file) => ({ in: file, out: basename(file, suffix) }));

const common = { bundle: true, format: "esm", conditions: ["candor-source"], logLevel: "warning" };

/** The processes that people wait for. */
const STARTED_OFTEN = ["candor", "auctioneer-process", "bidder-process"];
/** Node takes longer to find and load these packages' many files than a small auction takes. */
const NEEDED_AT_START =
  /^(@noble\/hashes|commander|fastest-levenshtein|flatqueue|js-yaml|jsonc-parser|msgpackr|nanoid|string-width|ws|zod)(\/|$)/;

/** Other dependencies stay in node_modules. `packages: "external"` would also leave out our own `#` imports. */
const externalDependencies = (bundles) => ({
  name: "external-dependencies",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^[@a-z]/ }, ({ path, importer }) =>
      importer.includes("node_modules") || (bundles && NEEDED_AT_START.test(path))
        ? undefined
        : { path, external: true },
    ),
});

/** For the CommonJS packages among them. */
const REQUIRE = 'import { createRequire as requireAt } from "node:module"; const require = requireAt(import.meta.url);';

// Each entry is built alone, so that a process loads only the code that it uses.
async function forNode(entry) {
  const bundles = STARTED_OFTEN.includes(entry.out);
  const { metafile } = await build({
    ...common,
    entryPoints: [{ ...entry, in: `./${entry.in}` }],
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    splitting: true,
    metafile: true,
    outdir: entry.in.startsWith("bench") ? "bench/dist" : "dist",
    chunkNames: `chunks/${entry.out}/[name]-[hash]`,
    external: ["bufferutil", "utf-8-validate", "msgpackr-extract"],
    plugins: [externalDependencies(bundles)],
    ...(bundles && { banner: { js: REQUIRE } }),
  });
  if (bundles) writeLicences(metafile, `dist/${entry.out}.licences.txt`);
}

// Built alone too, so that a page is one script unless it imports something on demand.
async function forBrowser(entry) {
  const { metafile } = await build({
    ...common,
    entryPoints: [entry],
    target: ["es2022", "safari16", "chrome110", "firefox115"],
    minify: true,
    splitting: true,
    metafile: true,
    outdir: "dist/web",
    chunkNames: `${entry.out}-[hash]`,
  });
  writeLicences(metafile, `dist/web/${entry.out}.licences.txt`);
}

for (const stale of ["dist/chunks", "dist/web", "bench/dist"]) rmSync(stale, { recursive: true, force: true });
await Promise.all([
  ...[{ in: "index.ts", out: "index" }, ...entries(".entry.ts")].map(forNode),
  ...entries(".browser.tsx").map(forBrowser),
]);
chmodSync("dist/candor.js", 0o755);
