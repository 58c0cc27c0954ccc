import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

// Installing the package needs git and the npm registry, so those tests run apart, as `npm run test:package`.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "package" ? "test/package/*.install.ts" : "test/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    maxWorkers: availableParallelism(),
    testTimeout: 240_000,
    hookTimeout: 900_000,
  },
}));
