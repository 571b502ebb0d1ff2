import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    root: fileURLToPath(new URL("..", import.meta.url)),
    include: ["e2e/**/*.test.ts"],
    globalSetup: ["scripts/build.js", "e2e/support/prepare-cluster.ts"],
    setupFiles: ["test/support/seed.ts"],
    // A test mostly waits for pods, so two files overlap well even on two cores.
    maxWorkers: 2,
    // Limits that only end a hung test: no test measures time.
    testTimeout: 420_000,
    hookTimeout: 240_000,
    expect: { poll: { timeout: 180_000, interval: 500 } },
    env: { AWS_EC2_METADATA_DISABLED: "true" },
  },
});
