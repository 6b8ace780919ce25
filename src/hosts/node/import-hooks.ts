/* Node's module hooks, for `import`. They run on a thread of their own. */
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isOwnName } from "../own-package.js";
import { commonJsFacade } from "./commonjs-facade.js";
import { resolveAsTypeScript } from "./resolve.js";
import { needsCompiling, Sources, type HookOptions } from "./sources.js";

let sources: Sources;
let entryUrl: string | undefined;

export const initialize: InitializeHook<HookOptions> = (options) => {
  sources = new Sources(options);
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const importer = fileOf(context.parentURL);
  const asTypeScript = (): string | undefined => {
    const [, path = "", suffix = ""] = /^(.[^?#]*)(.*)$/s.exec(specifier) ?? [];
    const file = importer && resolveAsTypeScript(fileOf(specifier) ?? path, importer);
    return file && pathToFileURL(file).href + suffix;
  };
  try {
    const resolved = await next(
      (importer && sources.resolvesAsTypeScript(importer) && asTypeScript()) || specifier,
      context,
    );
    if (!context.parentURL) entryUrl = resolved.url;
    return resolved;
  } catch (error) {
    // Woven code imports the runtime, also where the package is not installed.
    if (isOwnName(specifier)) return next(specifier, { ...context, parentURL: import.meta.url });
    const url = importer && sources.handles(importer) && asTypeScript();
    if (url) return next(url, context);
    throw error;
  }
};

export const load: LoadHook = async (url, context, next) => {
  const file = fileOf(url);
  if (file?.endsWith(".json") && !context.importAttributes.type) {
    // TypeScript lets the attribute be left out.
    return next(url, { ...context, importAttributes: { ...context.importAttributes, type: "json" } });
  }
  if (!file || !sources.handles(file)) return next(url, context);
  const format = sources.formatOf(file);
  if (format === "module") return { format, source: sources.codeOf(file, format), shortCircuit: true };
  // Given no source, Node loads the file with `require`, and so through the other hooks.
  if (url === entryUrl || !needsCompiling(file)) return { format, shortCircuit: true };
  return { format: "module", source: await commonJsFacade(sources.codeOf(file, format), file), shortCircuit: true };
};

function fileOf(url: string | undefined): string | undefined {
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}
