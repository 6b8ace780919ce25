import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readSource } from "./read-source.js";

export type ModuleFormat = "module" | "commonjs";

const packageTypes = new Map<string, ModuleFormat | undefined>();

/** The format that a file's extension or its package's `type` gives it, if either does. */
export function declaredFormat(file: string): ModuleFormat | undefined {
  if (/\.m[jt]s$/.test(file)) return "module";
  if (/\.c[jt]s$/.test(file)) return "commonjs";
  return packageType(dirname(file));
}

function packageType(folder: string): ModuleFormat | undefined {
  if (!packageTypes.has(folder)) {
    const manifest = join(folder, "package.json");
    const isTop = dirname(folder) === folder || basename(folder) === "node_modules";
    packageTypes.set(
      folder,
      existsSync(manifest) ? typeIn(manifest) : isTop ? undefined : packageType(dirname(folder)),
    );
  }
  return packageTypes.get(folder);
}

function typeIn(manifest: string): ModuleFormat | undefined {
  try {
    const { type } = JSON.parse(readSource(manifest)) as { type?: unknown };
    return type === "module" || type === "commonjs" ? type : undefined;
  } catch {
    return undefined; // The host reports a broken package.json.
  }
}
