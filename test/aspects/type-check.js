import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { scratchFolder } from "../weave.js";

/** TypeScript's complaints under `strict` about `files`, by name, each with the line that it is about. */
export function typeErrors(files, options = {}) {
  const folder = scratchFolder();
  try {
    const paths = Object.entries(files).map(
      ([name, code]) => (writeFileSync(join(folder, name), code), join(folder, name)),
    );
    const program = ts.createProgram(paths, {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.NodeNext,
      lib: ["lib.es2022.d.ts"],
      types: [],
      ...options,
    });
    return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
      const line = file?.text.split("\n")[file.getLineAndCharacterOfPosition(start).line];
      return `${ts.flattenDiagnosticMessageText(messageText, " ")} <- ${line?.trim()}`;
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
