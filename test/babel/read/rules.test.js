import { describe, expect, test } from "vitest";
import { collect, compile, lines, load, transform } from "../../weave.js";
import { everything } from "../compare.js";

const SOURCE = `export class OrderService { constructor() {} get size() { return 0; } place(order) {} #check() {} }
  export class Cart { add(item) {} }
  export const api = { list() {} };
  export function helper() { return [].map(() => {}); }`;

const wovenBy = (rule, filename = "src/orders.ts") =>
  (transform(SOURCE, { weave: [{ annotation: "LogEntering", ...rule }] }, { filename }).metadata.logWeaver ?? []).map(
    ({ name }) => name,
  );

test.each([
  ["*Service.*", ["OrderService.constructor", "OrderService.size", "OrderService.place", "OrderService.#check"]],
  ["Cart.add", ["Cart.add"]],
  ["add", ["Cart.add"]],
  ["api.*", ["list"]],
  [
    ["*.place", "help*"],
    ["OrderService.place", "helper"],
  ],
  ["Order", []],
  ["Cart.ad.", []],
])("match %j", (match, names) => {
  expect(wovenBy({ match })).toEqual(names);
});

test('match "*" is every function, anonymous ones too', () => {
  expect(wovenBy({ match: "*" })).toHaveLength(8);
  expect(wovenBy({})).toContain("anonymous");
});

test.each([
  ["src/**", "src/a/orders.ts", true],
  ["./src/**/*.ts", "src/orders.ts", true],
  ["src", "src/a/orders.ts", true],
  ["src\\a\\*.ts", "src/a/orders.ts", true],
  ["src/*.ts", "src/a/orders.ts", false],
  ["lib/**", "src/orders.ts", false],
  [["src/**", "!**/*.test.ts"], "src/orders.test.ts", false],
  ["!**/*.test.ts", "src/orders.ts", true],
])("files %j against %s", (files, filename, covered) => {
  expect(wovenBy({ files }, filename).length > 0).toBe(covered);
});

test("a name is logged by the functions that have it", () => {
  const records = collect();
  const { OrderService, Cart } = load(SOURCE, {
    weave: [{ match: ["place", "add"], annotation: '@LogEntering("item")' }],
  });
  new OrderService().place(1);
  new Cart().add(2);
  expect(lines(records)).toEqual(["> place", '> add {"item":2}']);
});

describe("weaving the output again changes nothing", () => {
  const commonJs = { presets: [["@babel/preset-env", { targets: { node: 20 }, modules: "commonjs" }]] };
  test.each([
    ["decorators", 'import { LogExiting } from "log-weaver"; export class A { @LogExiting go() {} }', {}],
    ["comments", "/** Goes.\n * @LogExiting */ export function go() {}", {}],
    ["a rule", SOURCE, everything()],
    [
      "a rule with a call tree",
      "export const go = async () => { await 1; };",
      everything(undefined, { callTree: true }),
    ],
    ["a rule for Trace", SOURCE, everything("Trace")],
    ["a rule, compiled to CommonJS", SOURCE, everything(), commonJs],
    ["an exemption beside a woven function", "// @NoLog\nexport function a() {}\nexport function b() {}", everything()],
    ["an exemption alone", "// @NoLog\nexport function login(password) {}", everything()],
    ["enabled: false alone", "// @LogEntering({ enabled: false })\nexport const login = () => {};", everything()],
  ])("after %s", (_what, source, options, babel) => {
    const once = compile(source, options, babel);
    expect(compile(once, options)).toBe(compile(once, null));
  });
});
