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
  const garbled = source.indexOf("\ufffd");
  if (garbled >= 0)
    throw new InputError(`${place(file, positionOf(garbled, source))}: is not UTF-8. Save it as UTF-8.`);
  const config = /\.json$/i.test(file) ? parseJson(source, file) : evaluate(source, file);
  if (Object.prototype.toString.call(config) === "[object Object]") return config as object;
  throw new InputError(`${place(file)}: its default export must be an object of options, as in defineConfig({}).`);
}

function parseJson(source: string, file: string): unknown {
  const { parse, printParseErrorCode } = ownRequire("jsonc-parser") as typeof Jsonc;
  const errors: Jsonc.ParseError[] = [];
  const config: unknown = parse(source, errors, { allowTrailingComma: true });
  if (!errors[0]) return config;
  const at = positionOf(errors[0].offset, source);
  const reason = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, " $&");
  throw new InputError(`${place(file, at)}: bad JSON: ${reason.toLowerCase()}.`);
}

function positionOf(offset: number, source: string): { line: number; column: number } {
  const lines = source.slice(0, offset).split("\n");
  return { line: lines.length, column: lines.at(-1)?.length ?? 0 };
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
    // jiti ends a syntax error's message with its place. The lines of a stack would be those of its own output.
    const [reason = ""] = messageOf(error).split("\n");
    const [, line, column] = /^(\d+):(\d+)/.exec(messageOf(error).split(`${file}:`).at(-1) ?? "") ?? [];
    const at = line ? { line: Number(line), column: Number(column) } : undefined;
    throw new InputError(`${place(file, at)}: ${reason.replace(/^\w*Error: /, "").trim()}`);
  }
}
