/* Names a compiled function's arguments as the plugin would have, so that records match and secrets are masked. */
import { parseExpression } from "@babel/parser";
import type * as t from "@babel/types";
import { valueAt } from "../runtime/values/path.js";

/** A name that the parameters bind. */
export interface Parameter {
  name: string;
  /** The keys that it was destructured from, joined by dots. */
  source?: string;
  read(args: unknown[]): unknown;
}

const known = new WeakMap<object, Parameter[]>();

/** Read from the function's source text. One that has none, being native or bound, has all its arguments as `args`. */
export function parametersOf(fn: object): Parameter[] {
  let parameters = known.get(fn);
  if (!parameters) {
    const nodes = parseParameters(Function.prototype.toString.call(fn));
    known.set(fn, (parameters = nodes?.flatMap(describeParameter) ?? [{ name: "args", read: (args) => args }]));
  }
  return parameters;
}

export function namedParameters(names: readonly string[]): Parameter[] {
  return names.map((name, index) => ({ name, read: (args) => args[index] }));
}

/** The text is an expression or a method. Out of its place, `super` and `#private` are errors, which are passed over. */
function parseParameters(source: string): t.Node[] | undefined {
  for (const text of [source, `{${source}}`]) {
    try {
      const node = parseExpression(text, { errorRecovery: true });
      const fn = node.type === "ObjectExpression" ? node.properties[0] : node;
      if (fn && "params" in fn) return fn.params;
    } catch {
      // Not this form.
    }
  }
}

function describeParameter(node: t.Node, index: number): Parameter[] {
  const read = (args: unknown[]): unknown => (node.type === "RestElement" ? args.slice(index) : args[index]);
  const paths = pathsOf(node.type === "RestElement" ? node.argument : node, []);
  if (!paths) return [{ name: `arg${index}`, read }];
  return paths.map(([name, keys]) => ({
    name,
    source: keys.join("."),
    read: (args) => valueAt(read(args), ...keys),
  }));
}

/** Each name in a pattern, with the keys that lead to it. Undefined if keys cannot tell: a rest, a computed key. */
function pathsOf(node: t.Node | null, keys: string[]): [name: string, keys: string[]][] | undefined {
  if (!node) return [];
  if (node.type === "Identifier") return [[node.name, keys]];
  if (node.type === "AssignmentPattern") return pathsOf(node.left, keys);
  if (node.type === "ObjectProperty" && !node.computed) {
    const { key } = node;
    return pathsOf(node.value, [...keys, "name" in key ? String(key.name) : String("value" in key && key.value)]);
  }
  const parts =
    node.type === "ObjectPattern"
      ? node.properties.map((property) => pathsOf(property, keys))
      : node.type === "ArrayPattern"
        ? node.elements.map((element, index) => pathsOf(element, [...keys, String(index)]))
        : [undefined];
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}
