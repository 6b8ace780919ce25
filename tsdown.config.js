import { existsSync } from "node:fs";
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
};

export default defineConfig({
  entry: Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path))),
  format: ["esm", "cjs"],
  fixedExtension: false,
  target: "node20",
  dts: true,
  logLevel: "warn",
});
