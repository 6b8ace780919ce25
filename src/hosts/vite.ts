import { createVitePlugin } from "unplugin";
import type { Plugin } from "vite";
import { bundlerPlugin } from "./bundler-plugin.js";
import type { WeaverOptions } from "./config.js";

/**
 * Weaves each file before Vite compiles it.
 *
 * @example
 * export default { plugins: [weaver()] };
 */
export default function weaver(options?: WeaverOptions): Plugin {
  return createVitePlugin(bundlerPlugin)(options) as Plugin;
}
