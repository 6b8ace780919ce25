import { defineConfig } from "tsdown";

const entries = {
  index: "src/index.ts",
  babel: "src/babel/index.ts",
  sinks: "src/sinks/index.ts",
  profile: "src/sinks/profile.ts",
  pino: "src/sinks/pino.ts",
  winston: "src/sinks/winston.ts",
  logtape: "src/sinks/logtape.ts",
  otel: "src/sinks/otel.ts",
  sql: "src/sinks/sql/index.ts",
  http: "src/http/index.ts",
  testing: "src/testing/index.ts",
  config: "src/hosts/config.ts",
  vite: "src/hosts/vite.ts",
  rollup: "src/hosts/rollup.ts",
  esbuild: "src/hosts/esbuild.ts",
  webpack: "src/hosts/webpack.ts",
  rspack: "src/hosts/rspack.ts",
  loader: "src/hosts/loader.ts",
  register: "src/hosts/register.ts",
};

// Node runs these by their paths, so they need neither CommonJS nor types.
const programs = {
  cli: "src/cli/index.ts",
  preload: "src/cli/preload.ts",
  "import-hooks": "src/hosts/node/import-hooks.ts",
};

const common = { fixedExtension: false, target: "node20", logLevel: "warn" };

export default defineConfig([
  { ...common, entry: entries, format: ["esm", "cjs"], dts: true },
  { ...common, entry: programs, format: "esm", dts: false },
]);
