import { createRequire } from "node:module";
import { dirname, extname } from "node:path";
import { pathToFileURL } from "node:url";
import { codeFrameColumns } from "@babel/code-frame";
import remapping from "@jridgewell/remapping";
import type * as Esbuild from "esbuild";
import type { TsConfigJson } from "get-tsconfig";
import type * as TypeScript from "typescript";
import { InputError, place } from "./input-error.js";
import type { ModuleFormat } from "./module-format.js";
import { ownRequire } from "./own-package.js";
import { tsconfigFor } from "./tsconfig.js";

/** Code, and the map that leads back to the file if the code is not the file's own. */
export interface Mapped {
  code: string;
  map?: object | string;
}

/** Compiles one file's TypeScript, JSX and decorators for the running Node, as its tsconfig.json says. */
export function compile(source: Mapped, file: string, format: ModuleFormat): { code: string; map: string } {
  const { jsx, ...rest } = tsconfigFor(file)?.config.compilerOptions ?? {};
  const options = { ...rest, jsx: jsx === "preserve" || jsx === "react-native" ? "react-jsx" : jsx } as const;
  const typed =
    options.emitDecoratorMetadata &&
    /tsx?$/.test(file) &&
    source.code.includes("@") &&
    withTypeScript(source.code, file, options);
  const { code, map } = withEsbuild(typed ? typed.code : source.code, file, format, options);
  const maps = [map, typed && typed.map, source.map].filter(Boolean);
  return { code, map: remapping(maps as never, () => null).toString() };
}

function withEsbuild(
  code: string,
  file: string,
  format: ModuleFormat,
  compilerOptions: TsConfigJson.CompilerOptions,
): Esbuild.TransformResult {
  const url = pathToFileURL(file).href;
  try {
    return (ownRequire("esbuild") as typeof Esbuild).transformSync(code, {
      loader: /tsx?$/.test(file) ? (extname(file) === ".tsx" ? "tsx" : "ts") : "jsx",
      format: format === "module" ? "esm" : "cjs",
      platform: "node",
      target: `node${process.versions.node}`,
      tsconfigRaw: { compilerOptions } as Esbuild.TsconfigRaw,
      define:
        format === "module" ? {} : { "import.meta": JSON.stringify({ url, filename: file, dirname: dirname(file) }) },
      keepNames: true,
      sourcemap: true,
      sourcefile: file,
    });
  } catch (error) {
    const { text, location } = (error as Esbuild.TransformFailure).errors?.[0] ?? {};
    if (!location) throw error;
    const frame = codeFrameColumns(code, { start: { line: location.line, column: location.column + 1 } });
    throw new InputError(`${place(file, location)}: ${text}\n\n${frame}`);
  }
}

/** Only TypeScript itself writes the decorator metadata that dependency injection reads. */
function withTypeScript(code: string, file: string, options: TsConfigJson.CompilerOptions): Mapped {
  const ts = projectTypeScript(file);
  const { outputText, sourceMapText, diagnostics } = ts.transpileModule(code, {
    fileName: file,
    reportDiagnostics: true,
    compilerOptions: {
      ...ts.convertCompilerOptionsFromJson(options, dirname(file)).options,
      module: ts.ModuleKind.Preserve ?? ts.ModuleKind.ESNext,
      sourceMap: true,
      inlineSourceMap: false,
    },
  });
  // TypeScript reads on past a syntax error.
  const fault = diagnostics?.find((diagnostic) => diagnostic.file);
  if (!fault?.file) return { code: outputText, map: sourceMapText };
  const { line, character } = fault.file.getLineAndCharacterOfPosition(fault.start ?? 0);
  throw new InputError(
    `${place(file, { line: line + 1, column: character })}: ${ts.flattenDiagnosticMessageText(fault.messageText, "\n")}`,
  );
}

function projectTypeScript(file: string): typeof TypeScript {
  try {
    return createRequire(file)("typescript") as typeof TypeScript;
  } catch {
    throw new InputError(`${place(file)}: emitDecoratorMetadata needs the typescript package. Install it.`);
  }
}
