import { build } from "esbuild";
import weaver from "log-weaver/esbuild";

await build({
  entryPoints: ["src/main.ts"],
  outdir: "dist/esbuild",
  bundle: true,
  minify: true,
  sourcemap: true,
  plugins: [weaver()],
});
