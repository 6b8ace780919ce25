import { createRequire } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder of this package's built files, which all sit side by side. */
export const OWN_FOLDER = dirname(fileURLToPath(import.meta.url));

/** Resolves as from inside this package, where its own name always resolves. Also loads what is seldom needed. */
export const ownRequire = createRequire(import.meta.url);

export function isOwnName(specifier: string): boolean {
  return specifier === "log-weaver" || specifier.startsWith("log-weaver/");
}
