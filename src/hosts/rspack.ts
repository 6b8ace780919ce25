import { createRspackPlugin } from "unplugin";
import { bundlerPlugin } from "./bundler-plugin.js";
import type { WeaverOptions } from "./config.js";

/**
 * Weaves each file before Rspack compiles it.
 *
 * @example
 * export default { plugins: [weaver()] };
 */
export default function weaver(options?: WeaverOptions): { apply(compiler: object): void } {
  return createRspackPlugin(bundlerPlugin)(options);
}
