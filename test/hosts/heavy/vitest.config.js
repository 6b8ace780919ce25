import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/hosts/heavy/**/*.test.js"],
    // Packing rebuilds the package that the examples link.
    fileParallelism: false,
    testTimeout: 1_200_000,
  },
});
