const BROWSER_CODE = "^(protocol|packages/(bundles|support|valuations|bidder/core))/";

/** @type {import("dependency-cruiser").IConfiguration} */
module.exports = {
  forbidden: [
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
    { name: "no-unresolved", severity: "error", from: {}, to: { couldNotResolve: true } },
    {
      name: "auctioneer-never-sees-a-valuation",
      comment: "The privacy claim: nothing that the auctioneer or a mechanism imports can describe a valuation.",
      severity: "error",
      from: { path: "^packages/(auctioneer|mechanism)/" },
      to: { path: "^packages/(valuations|scenarios|bidder)/", reachable: true },
    },
    {
      name: "mechanism-knows-only-oracles",
      comment: "No socket, file, clock or logger, so that live, simulated and replayed auctions run the same code.",
      severity: "error",
      from: { path: "^packages/mechanism/" },
      to: {
        pathNot: "^(packages/(mechanism|bundles|linear-programs|random|support)|node_modules/(flatqueue|ml-matrix))/",
      },
    },
    {
      name: "runs-in-a-browser",
      severity: "error",
      from: { path: BROWSER_CODE },
      to: { pathNot: `${BROWSER_CODE}|^node_modules/(zod|msgpackr|nanoid|fastest-levenshtein|@noble/hashes)/` },
    },
    {
      name: "top-packages-are-for-apps",
      comment: "What two packages need belongs below them both.",
      severity: "error",
      from: { path: "^packages/([^/]+)/" },
      to: { path: "^packages/(tournament|conformance|classroom)/", pathNot: "^packages/$1/" },
    },
    { name: "web-knows-no-cli", severity: "error", from: { path: "^apps/web/" }, to: { path: "^apps/cli/" } },
    {
      name: "packages-know-no-apps",
      severity: "error",
      from: { path: "^(protocol|packages)/" },
      to: { path: "^apps/" },
    },
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    exclude: { path: "\\.test\\.tsx?$|/testing/" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["candor-source", "import", "require", "node", "default"],
    },
  },
};
