import { defineConfig } from "log-weaver/config";

// Every bundler here finds this file, and so does `npx log-weaver list src`.
export default defineConfig({
  weave: [{ files: "src/stock.ts", match: "Stock.*", annotation: 'LogEntering("*", { level: "info" })' }],
});
