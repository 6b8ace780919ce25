import { createRollupPlugin } from "unplugin";
import type { Plugin } from "rollup";
import { bundlerPlugin } from "./bundler-plugin.js";
import type { WeaverOptions } from "./config.js";

/**
 * Weaves each file before Rollup compiles it.
 *
 * @example
 * export default { plugins: [weaver()] };
 */
export default function weaver(options?: WeaverOptions): Plugin {
  return createRollupPlugin(bundlerPlugin)(options) as Plugin;
}
