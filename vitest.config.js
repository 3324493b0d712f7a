import { defineConfig } from "vitest/config";

const conditions = ["candor-source"];
const COMMANDS = "test/!(run).test.ts";

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    globalSetup: "test/helpers/build-first.js",
    setupFiles: "test/helpers/seed-properties.js",
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      { extends: true, test: { name: "quick", exclude: ["**/node_modules/**", "test/system/**", COMMANDS] } },
      // Each of these starts the command many times, which takes minutes.
      { extends: true, test: { name: "commands", include: [COMMANDS] } },
      // These need more than Node: a browser, Redis, Python, or root for network namespaces.
      { extends: true, test: { name: "system", include: ["test/system/**/*.test.ts"], testTimeout: 600_000 } },
    ],
  },
});
