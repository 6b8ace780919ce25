import { createEsbuildPlugin } from "unplugin";
import type { Plugin } from "esbuild";
import { bundlerPlugin } from "./bundler-plugin.js";
import type { WeaverOptions } from "./config.js";

/**
 * Weaves each file before esbuild compiles it.
 *
 * @example
 * await build({ entryPoints: ["src/main.ts"], bundle: true, plugins: [weaver()] });
 */
export default function weaver(options?: WeaverOptions): Plugin {
  return createEsbuildPlugin(bundlerPlugin)(options);
}
