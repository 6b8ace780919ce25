import { nodeResolve } from "@rollup/plugin-node-resolve";
import typescript from "@rollup/plugin-typescript";
import weaver from "log-weaver/rollup";

export default {
  input: "src/main.ts",
  output: { dir: "dist/rollup", sourcemap: true },
  plugins: [weaver(), typescript({ outDir: "dist/rollup" }), nodeResolve()],
};
