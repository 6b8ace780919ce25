import * as t from "@babel/types";
import { declare, id, nothing } from "./build.js";
import type { ModuleWriter } from "./module.js";

/**
 * An arrow has no `arguments`, so this lists them for its aspects. From the first pattern on, parameters
 * are bound in the body, since a pattern does not keep the value that it takes apart:
 *
 *     (a, { b }) => {}    ->    (a, _arg1) => { const _arguments = [a, _arg1]; var [{ b }] = [_arg1]; }
 */
export function arrowArguments(fn: t.ArrowFunctionExpression, module: ModuleWriter): t.Statement[] {
  const list: (t.Expression | t.SpreadElement)[] = [];
  const patterns: t.PatternLike[] = [];
  const values: t.Expression[] = [];
  fn.params = fn.params.map((parameter, index): t.FunctionParameter => {
    const inner = t.isAssignmentPattern(parameter)
      ? parameter.left
      : t.isRestElement(parameter)
        ? parameter.argument
        : parameter;
    const stays = t.isIdentifier(inner) && !patterns.length;
    const name = stays ? inner.name : module.names.local(`arg${index}`);
    list.push(t.isRestElement(parameter) ? t.spreadElement(id(name)) : id(name));
    if (stays) return parameter;

    values.push(id(name));
    patterns.push(t.isRestElement(parameter) ? (inner as t.PatternLike) : parameter);
    if (t.isRestElement(parameter)) return { ...parameter, argument: id(name) };
    const standIn = id(name);
    if ("typeAnnotation" in inner && (t.isIdentifier(inner) || t.isObjectPattern(inner) || t.isArrayPattern(inner))) {
      Object.assign(standIn, { typeAnnotation: inner.typeAnnotation, optional: inner.optional });
      Object.assign(inner, { typeAnnotation: null, optional: false });
    }
    // A default keeps `length` as it was.
    const none = module.typed ? t.tsAsExpression(nothing(), t.tsAnyKeyword()) : nothing();
    return t.isAssignmentPattern(parameter) ? t.assignmentPattern(standIn, none) : standIn;
  });
  const unpack = t.variableDeclaration("var", [
    t.variableDeclarator(t.arrayPattern(patterns), t.arrayExpression(values)),
  ]);
  return [
    declare("const", module.names.local("arguments"), t.arrayExpression(list)),
    ...(patterns.length ? [unpack] : []),
  ];
}
