import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

// `npm test` leaves out two suites, which `.ci/run` adds: the slow one, and installing the package, which needs git and
// the npm registry.
const SUITES = { package: "test/package/*.install.ts", slow: "test/**/*.slow.ts" };

// The quick tests share their workers, which then load and warm up the solver once. A file that replaces a module or a
// global needs a worker of its own.
const ISOLATED = ["test/solver/new-pde.test.ts", "test/solver/cholesky.test.ts"];
const QUICK = [
  { extends: true, test: { name: "shared", include: ["test/**/*.test.ts"], exclude: ISOLATED, isolate: false } },
  { extends: true, test: { name: "isolated", include: ISOLATED } },
];

export default defineConfig(({ mode }) => ({
  test: {
    ...(mode in SUITES ? { include: [SUITES[mode]] } : { projects: QUICK }),
    setupFiles: ["test/support/seed.ts"],
    maxWorkers: availableParallelism(),
    testTimeout: 240_000,
    hookTimeout: 900_000,
  },
}));
