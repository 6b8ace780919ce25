// Each program runs without an aspect, and then with each form of one that does nothing. The outcomes must be equal.
import { describe, expect, test } from "vitest";
import { compile, loadFiles } from "../weave.js";
import { sameFile } from "./forms.js";

const PROGRAMS = {
  "this, super and private names": `
    class Base { name() { return "base"; } static kind() { return "static"; } async later() { return 1; } }
    class A extends Base {
      #secret = 1;
      /** @Watch */ name() { return [super.name(), this.#secret, #secret in this]; }
      /** @Watch */ static kind() { return super.kind() + this.name; }
      /** @Watch */ async later() { return (await super.later()) + this.#secret + arguments[0]; }
    }
    return [new A().name(), A.kind(), await new A().later(5)];`,
  "new.target": `
    /** @Watch */ function Point(x) { if (!new.target) return "called"; this.x = x; }
    return [Point(1), new Point(2).x];`,
  "name and length": `
    /** @Watch */ function plain(a, { b }, c = 1, ...d) {}
    /** @Watch */ const arrow = ({ a }, [b], c, d = 1, e) => {};
    /** @Watch */ const maker = () => () => {};
    return [plain, arrow, maker, maker()].map((fn) => [fn.name, fn.length]);`,
  "defaults and patterns, once and in order": `
    const order = [];
    const note = (name) => (order.push(name), name);
    const source = { get b() { return note("b"); } };
    /** @Watch */ function plain(a = note("a"), { b }, c = note("c"), [d, ...e]) { return [a, b, c, d, e]; }
    /** @Watch */ const arrow = (a = note("a"), { b }, c = note("c"), [d, ...e], f = () => {}) => [a, b, c, d, e, f.name];
    return [plain, arrow].map((fn) => fn(undefined, source, undefined, [1, 2].values())).concat(order);`,
  "a default that names what the body declares again": `
    const limit = 1;
    /** @Watch */ const withVar = ({ a = limit }) => { var limit = 2; return [a, limit]; };
    /** @Watch */ const withLet = ({ a = limit }) => { let limit = 2; return [a, limit]; };
    /** @Watch */ const again = ({ a }) => { var a; return a; };
    return [withVar({}), withLet({}), again({ a: 3 })];`,
  "a closure in a default": `
    /** @Watch */ function plain(a, read = () => a) { a = 2; return read(); }
    /** @Watch */ const arrow = ({ a }, read = () => a) => { a = 2; return read(); };
    return [plain(1), arrow({ a: 1 })];`,
  "a parameter that is declared again": `
    /** @Watch */ function withVar(a) { var a; return a; }
    /** @Watch */ function withFunction(a) { return typeof a; function a() {} }
    return [withVar(1), withFunction(1)];`,
  "arguments, read by a woven arrow and by inner functions": `
    /** @Watch */ function outer() {
      /** @Watch */ const arrow = (x) => [x, ...arguments];
      function inner() { return arguments[0]; }
      return [arrow("own"), inner("inner"), Object.prototype.toString.call(arguments)];
    }
    return outer(1, 2);`,
  "arguments that follow the parameters": `
    /** @Watch */ function plain(a, b) { a = "assigned"; arguments[1] = "written"; return [arguments[0], b]; }
    return plain(1, 2);`,
  "recursion and object methods": `
    const maths = { /** @Watch */ factorial(n) { return n ? n * this.factorial(n - 1) : 1; }, /** @Watch */ set x(v) { this.y = v; } };
    maths.x = 3;
    return maths.factorial(maths.y);`,
  "a bad argument to an async function": `
    /** @Watch */ const arrow = async ({ a }) => a;
    return arrow(null).catch((error) => error.name);`,
};
const ADVICE = ["before() {}", "after() {}", "around: (call) => call.proceed()"];

/** As a module and as a sloppy script. */
const FILES = {
  "orders.js": (advice, body) => `import { defineAspect } from "log-weaver";
    const Watch = defineAspect({ ${advice} });\nexport async function run() { ${body} }`,
  "orders.cjs": (advice, body) => `const { defineAspect } = require("log-weaver");
    const Watch = defineAspect({ ${advice} });\nexports.run = async function () { ${body} }`,
};

describe.each(Object.entries(FILES))("in %s, an aspect leaves alone", (filename, file) => {
  const run = (advice, body, options, presets = []) =>
    loadFiles({ [filename]: compile(file(advice, body), options, { filename, presets }) }).run();
  test.each(Object.entries(PROGRAMS))("%s", async (_name, body) => {
    const expected = await run(ADVICE[0], body, null);
    for (const advice of ADVICE) expect(await run(advice, body, { aspects: ["Watch"] }), advice).toEqual(expected);
  });
});

test("aspects survive preset-env", async () => {
  const names = [
    "this, super and private names",
    "new.target",
    "arguments, read by a woven arrow and by inner functions",
  ];
  const body = `return [${names.map((name) => `await (async () => { ${PROGRAMS[name]} })()`)}];`;
  const presets = [["@babel/preset-env", { targets: "ie 11" }]];
  const run = (advice, options) =>
    loadFiles({
      "orders.cjs": compile(FILES["orders.js"](advice, body), options, { filename: "a.js", presets }),
    }).run();
  const expected = await run(ADVICE[0], null);
  for (const advice of ADVICE) expect(await run(advice, { aspects: ["Watch"] }), advice).toEqual(expected);
});

test.each(["before() {}", "before() {}, ...{}"])("{ %s } woven in place adds no microtask", async (advice) => {
  const bodies = ["return 1;", "await null; return Promise.resolve(1);", "throw new Error();"];
  const source = bodies.flatMap((body) =>
    ["async function", "async function*"].map(
      (kind) => `[${kind} () { ${body} }, /** @Watch */ ${kind} () { ${body} }]`,
    ),
  );
  const { pairs } = sameFile(advice, `export const pairs = [${source}];`, {
    aspects: [{ name: "Watch", around: false }],
  });
  const ticks = async (fn) => {
    let count = 0;
    let done = false;
    const started = fn();
    const stop = () => (done = true);
    (started.next?.() ?? started).then(stop, stop);
    for (; !done; count++) await null;
    return count;
  };
  for (const [plain, woven] of pairs) expect(await ticks(woven), String(plain)).toBe(await ticks(plain));
});
