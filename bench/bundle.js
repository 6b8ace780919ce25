// The size of a module in a browser bundle.
import { buildSync } from "esbuild";
import { gzipSync } from "node:zlib";
import { root } from "../test/weave.js";

/** Its bytes with all that it imports, but for `external`, minified and gzipped. */
export function gzippedSize(contents, external = []) {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: root },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    external,
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

/** The same for these exports of the runtime. */
export const runtimeSize = (...names) => gzippedSize(`export { ${names} } from "log-weaver";`);
