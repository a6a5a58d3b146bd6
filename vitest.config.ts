import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/corpus/**"],
          maxWorkers: "100%",
          testTimeout: 120_000,
          setupFiles: ["test/support/setup.ts"],
        },
      },
      {
        test: {
          name: "corpus",
          include: ["test/corpus/*.test.ts"],
          testTimeout: 1_800_000,
          hookTimeout: 600_000,
          maxConcurrency: 2,
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
