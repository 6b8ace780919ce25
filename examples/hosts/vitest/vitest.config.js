import weaver from "log-weaver/vite";
import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [weaver()],
  test: { coverage: { provider: "istanbul", reporter: ["text", "json-summary"] } },
});
