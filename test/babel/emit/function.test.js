import { describe, expect, test } from "vitest";
import { compare, everything, script } from "../compare.js";

const WEAVINGS = {
  "entering and exiting": everything('LogEnteringAndExiting("*")'),
  "entering alone": everything('LogEntering("*")'),
  "every layer": {
    weave: ["Trace", 'LogEnteringAndExiting("*")', 'LogThrowing("*")'].map((annotation) => ({ annotation })),
    callTree: true,
  },
};

describe.each(Object.entries(WEAVINGS))("with %s, a sloppy function keeps", (_weaving, options) => {
  test.each([
    ["this", "function f() { return typeof this; } return f.call(1);", "object"],
    ["its directives", 'function f() { "use strict"; return typeof this; } return f.call(1);', "number"],
    ["arguments, tied to the parameters", "function f(a) { a = 2; return [...arguments]; } return f(1, 3);", [2, 3]],
    ["the arguments around an arrow", "function f() { return (() => arguments[0])(2); } return f(1);", 1],
    ["new.target", "function F() { this.direct = new.target === F; } return new F().direct;", true],
    ["super", "return { __proto__: { n: 1 }, f() { return (() => super.n)(); } }.f();", 1],
    ["the object that a constructor returns", "class A { constructor() { return [1]; } } return new A();", [1]],
    ["hoisting", "return f(); function f() { return typeof later; } var later = 1;", "undefined"],
    ["a function that shares its name with a var", "var f; return f.name; function f() {}", "f"],
    ["the last of two functions of one name", "function f() { return 1; } return f(); function f() { return 2; }", 2],
    [
      "a function that replaces a parameter",
      "function f(g) { return arguments[0].name; function g() {} } return f(1);",
      "g",
    ],
    ["a function that a block replaces", "function f() { return 1; } { function f() { return 2; } } return f();", 2],
    ["a function that replaces itself", "var f; function f() { f = 1; } f(); return f;", 1],
    ["a function that eval declares again", 'function f() {} eval("var f = 1"); return f;', 1],
    ["a returned function nameless", "return [(() => () => {})().name, (() => class {})().name];", ["", ""]],
    ["it nameless through finally", "function f() { try { return function () {}; } finally {} } return f().name;", ""],
    [
      "the scope of parameter defaults",
      "function f(a, b = () => a) { var a = 2; return [a, b()]; } return f(1);",
      [2, 1],
    ],
    ["how often a getter is read", "let n = 0; const o = { get a() { return ++n; } }; ((p) => p.a)(o); return n;", 1],
    ["the identity of a result", "const o = {}; return ((p) => p)(o) === o;", true],
    ["the identity of an error", "const e = {}; try { (() => { throw e; })(); } catch (c) { return c === e; }", true],
    ["a comma expression", "return (() => (1, 2))();", 2],
    [
      "variables with our names",
      "const _call = 1, _result = 2, _error = 3, _goSite = 4; return [_call, _result, _error, _goSite];",
      [1, 2, 3, 4],
    ],
    ["globals with our names", "return [typeof _call, typeof _getLogger, typeof _frame];", Array(3).fill("undefined")],
    ["escaped names like ours", "const \\u005fcall = 0; return \\u005fcall;", 0],
    ["our names out of eval's way", 'return eval("typeof _call");', "undefined"],
    [
      "its own undefined",
      "function f(undefined) { a: try { return 1; } finally { break a; } } return typeof f(1);",
      "undefined",
    ],
  ])("%s", async (_what, body, expected) => {
    const { value, records } = await compare(
      `exports.go = function () { ${body} };`,
      ({ go }) => go(),
      options,
      script,
    );
    expect(value).toEqual(expected);
    expect(records[0]).toMatchObject({ event: "entering", method: "go" });
  });
});
