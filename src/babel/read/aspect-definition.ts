import { parse } from "@babel/parser";
import type { Scope } from "@babel/traverse";
import * as t from "@babel/types";
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { findSourceFile } from "../paths.js";
import { parseWithDecorators } from "../syntax.js";
import type { Job } from "../weave.js";
import { keyName, splitCall, unwrap } from "./annotation.js";
import { resolveImport } from "./bindings.js";

/**
 * Whether an aspect's definition shows `around` advice, or undefined if it cannot be seen.
 * Given a `job`, it follows an import to a file of the project.
 */
export function hasAroundAdvice(
  reference: t.Expression | { from: string },
  name: string,
  scope: Scope,
  job: Job | undefined,
): boolean | undefined {
  if ("from" in reference) return job && inFile(resolve(job.root, reference.from), name);
  const imported = resolveImport(reference, scope);
  if (imported) {
    const isLocal = job?.filename && imported.source.startsWith(".");
    return isLocal ? inFile(resolve(dirname(job.filename ?? ""), imported.source), imported.name) : undefined;
  }
  const binding = t.isIdentifier(reference) ? scope.getBinding(reference.name) : undefined;
  return binding?.constant ? inDeclarator(binding.path.node) : undefined;
}

function inDeclarator(node: t.Node | undefined): boolean | undefined {
  if (!t.isVariableDeclarator(node) || !node.init) return undefined;
  const { callee, args } = splitCall(node.init);
  const advice = args[0] && unwrap(args[0]);
  if (
    keyName(t.isMemberExpression(callee) ? callee.property : callee) !== "defineAspect" ||
    !t.isObjectExpression(advice)
  )
    return undefined;
  const keys = advice.properties.map((property) =>
    t.isSpreadElement(property) ? undefined : keyName(property.key, property.computed),
  );
  return keys.includes("around") || (keys.includes(undefined) ? undefined : false);
}

function inFile(path: string, name: string): boolean | undefined {
  const filename = findSourceFile(path);
  if (!filename) return undefined;
  try {
    const plugins = filename.endsWith("ts") ? (["typescript"] as const) : (["typescript", "jsx"] as const);
    const { program } = parseWithDecorators(
      readFileSync(filename, "utf8"),
      { sourceType: "unambiguous", plugins: [...plugins] },
      parse,
    );
    const declarators = program.body
      .map((statement) => (t.isExportNamedDeclaration(statement) ? statement.declaration : statement))
      .flatMap((statement) => (t.isVariableDeclaration(statement) ? statement.declarations : []));
    return inDeclarator(declarators.find(({ id }) => t.isIdentifier(id, { name })));
  } catch {
    return undefined; // that file's own compilation reports what is wrong with it
  }
}
