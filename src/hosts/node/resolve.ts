import { statSync } from "node:fs";
import { dirname, extname, isAbsolute, join, resolve } from "node:path";
import { createPathsMatcher } from "get-tsconfig";
import { tsconfigFor } from "../tsconfig.js";

const SOURCES_OF: Record<string, string[]> = {
  ".js": [".ts", ".tsx", ".jsx"],
  ".jsx": [".tsx"],
  ".mjs": [".mts"],
  ".cjs": [".cts"],
};
const IMPLIED = [".ts", ".tsx", ".js", ".jsx"];

/**
 * The file that TypeScript means by a specifier: `./a.js` may be `./a.ts`, the extension and `/index` may be
 * left out, and the tsconfig's `paths` apply. Undefined if there is none, which leaves the specifier to Node.
 */
export function resolveAsTypeScript(specifier: string, importer: string): string | undefined {
  const isPath = /^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier);
  const paths = isPath ? [resolve(dirname(importer), specifier)] : aliases(specifier, importer);
  const isFolder = /(^|\/)\.{0,2}$/.test(specifier);
  return paths.flatMap((path) => [...(isFolder ? [] : asFile(path)), ...asFile(join(path, "index"))]).find(isFile);
}

function aliases(specifier: string, importer: string): string[] {
  const tsconfig = tsconfigFor(importer);
  return (tsconfig && createPathsMatcher(tsconfig)?.(specifier)) ?? [];
}

function asFile(path: string): string[] {
  const extension = extname(path);
  const sources = (SOURCES_OF[extension] ?? []).map((source) => path.slice(0, -extension.length) + source);
  return [...sources, path, ...IMPLIED.map((implied) => path + implied)];
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
