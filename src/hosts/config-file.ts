import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type * as Jiti from "jiti";
import type * as Jsonc from "jsonc-parser";
import { InputError, messageOf, place } from "./input-error.js";
import { ownRequire } from "./own-package.js";
import { readSource } from "./read-source.js";

const NAMES = ["ts", "mts", "cts", "js", "mjs", "cjs", "json"].map((extension) => `log-weaver.config.${extension}`);

/** The config file in this folder or the nearest above it. `found` remembers the answers. */
export function findConfigFile(folder: string, found: Map<string, string | undefined>): string | undefined {
  if (!found.has(folder)) {
    const [file, other] = NAMES.map((name) => join(folder, name)).filter((path) => existsSync(path));
    if (file && other) throw new InputError(`${place(file)}: ${place(other)} is a config file too. Keep one.`);
    found.set(folder, file ?? (dirname(folder) === folder ? undefined : findConfigFile(dirname(folder), found)));
  }
  return found.get(folder);
}

/** What a config file exports. It is read synchronously, because `require` cannot wait. */
export function loadConfigFile(file: string): object {
  const source = readSource(file);
  const config = file.endsWith(".json") ? parseJson(source, file) : evaluate(source, file);
  if (Object.prototype.toString.call(config) === "[object Object]") return config as object;
  throw new InputError(`${place(file)}: its default export must be an object of options, as in defineConfig({}).`);
}

function parseJson(source: string, file: string): unknown {
  const { parse, printParseErrorCode } = ownRequire("jsonc-parser") as typeof Jsonc;
  const errors: Jsonc.ParseError[] = [];
  const config: unknown = parse(source, errors, { allowTrailingComma: true });
  if (!errors[0]) return config;
  const lines = source.slice(0, errors[0].offset).split("\n");
  const at = { line: lines.length, column: lines.at(-1)?.length ?? 0 };
  const reason = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, " $&");
  throw new InputError(`${place(file, at)}: bad JSON: ${reason.toLowerCase()}.`);
}

function evaluate(source: string, file: string): unknown {
  const jiti = (ownRequire("jiti") as typeof Jiti).createJiti(file, {
    fsCache: false,
    moduleCache: false,
    interopDefault: false,
    // So that `defineConfig` is there even where the package is not installed.
    virtualModules: { "log-weaver/config": ownRequire("log-weaver/config") },
  });
  try {
    const exported = jiti.evalModule(source, { filename: file, async: false, forceTranspile: true });
    const module = exported as { __esModule?: boolean; default?: unknown } | undefined;
    return module?.__esModule ? module.default : exported;
  } catch (error) {
    // Both a stack and jiti's syntax errors hold "file:line:column". Only the line survives its transform.
    const line = String((error as Error | undefined)?.stack)
      .split(`${file}:`)[1]
      ?.match(/^\d+/);
    throw new InputError(`${place(file)}${line ? `:${line[0]}` : ""}: ${messageOf(error).split("\n")[0]?.trim()}`);
  }
}
