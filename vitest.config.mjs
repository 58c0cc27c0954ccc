import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

// `npm test` leaves out two suites, which `.ci/run` adds: the slow one, and installing the package, which needs git and
// the npm registry.
const SUITES = { package: "test/package/*.install.ts", slow: "test/**/*.slow.ts" };

export default defineConfig(({ mode }) => ({
  test: {
    include: [SUITES[mode] ?? "test/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    maxWorkers: availableParallelism(),
    testTimeout: 240_000,
    hookTimeout: 900_000,
  },
}));
