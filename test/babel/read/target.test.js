import { describe, expect, test } from "vitest";
import { compare, everything } from "../compare.js";

const LOG = '/** @LogEnteringAndExiting("n") */';

/** How to call each form of function with 1 and get its result, and the same form as source. */
const FORMS = {
  plain: { async: "", star: "", finish: (result) => result },
  async: { async: "async ", star: "", finish: (result) => result },
  generator: { async: "", star: "*", finish: (steps) => steps.next().value },
  "async generator": { async: "async ", star: "*", finish: async (steps) => (await steps.next()).value },
};

describe.each(Object.entries(FORMS))("%s", (_form, { async, star, finish }) => {
  const rest = "(n) { return n + 1; }";
  const method = (key) => `${async}${star}${key}${rest}`;
  const fn = (name = "") => `${async}function${star} ${name}${rest}`;
  const inClass = (member, reach) => `class Shop { ${LOG} ${member}\n static reach = () => ${reach}; }
    export const go = Shop.reach();`;
  const kinds = [
    ["a method", "Shop.add", inClass(method("add"), "Shop.prototype.add")],
    ["a static method", "Shop.add", inClass(`static ${method("add")}`, "Shop.add")],
    ["a private method", "Shop.#add", inClass(method("#add"), "new Shop().#add")],
    ["a quoted method", "Shop.add one", inClass(method('"add one"'), 'Shop.prototype["add one"]')],
    ["a computed method", "Shop.[Symbol.split]", inClass(method("[Symbol.split]"), "Shop.prototype[Symbol.split]")],
    ["a function in a field", "Shop.add", inClass(`add = ${fn()};`, "new Shop().add")],
    ["a declaration", "go", `${LOG} export ${fn("go")}`],
    ["an expression", "go", `${LOG} export const go = ${fn()};`],
    ["a named expression", "inner", `export const go = ${LOG} ${fn("inner")};`],
    ["an argument", "anonymous", `export const go = Object(${LOG} ${fn()});`],
    ["an assignment", "add", `const api = {};\n${LOG} api.add = ${fn()};\nexport const go = api.add;`],
    ["a default export", "default", `${LOG} export default ${fn()}`],
    ["an object's method", "go", `export const { go } = { ${LOG} ${method("go")} };`],
    ["an object's property", "go", `export const { go } = { ${LOG} go: ${fn()} };`],
  ];
  if (!star) {
    kinds.push(
      ["an arrow", "go", `${LOG} export const go = ${async}(n) => n + 1;`],
      ["an arrow behind a cast", "go", `${LOG} export const go = (${async}(n) => n + 1) satisfies Function;`],
      ["an arrow field", "Shop.add", inClass(`add = ${async}(n) => n + 1;`, "new Shop().add")],
      ["a private static arrow field", "Shop.#add", inClass(`static #add = ${async}(n) => n + 1;`, "Shop.#add")],
    );
  }

  test.each(kinds)("%s is logged as %s, and keeps its name, length and kind", async (_kind, name, source) => {
    const { value, records } = await compare(source, async (exports) => {
      const go = exports.go ?? exports.default;
      return [await finish(go(1)), go.name, go.length, go.constructor.name, Object.getOwnPropertyNames(go)];
    });
    expect(value[0]).toBe(2);
    expect(records).toMatchObject([
      { event: "entering", args: { n: 1 } },
      { event: "exiting", result: 2 },
    ]);
    expect([records[0].className, records[0].method].filter(Boolean).join(".")).toBe(name);
  });
});

test("accessors", async () => {
  const { value, lines } = await compare(
    `import { LogEntering, LogExiting } from "log-weaver";
    export class Shop {
      #total = 0;
      @LogExiting get total() { return this.#total; }
      @LogEntering("sum") set total(sum) { this.#total = sum; }
    }`,
    ({ Shop }) => Object.assign(new Shop(), { total: 3 }).total,
  );
  expect(value).toBe(3);
  expect(lines).toEqual(['> total {"sum":3}', "< total 3"]);
});

test("constructors, with parameter properties and fields", async () => {
  const { value, lines } = await compare(
    `class Base {
      /** @LogEnteringAndExiting("id") */
      constructor(public id: number) {}
    }
    export class Order extends Base {
      state = "new";
      /** @LogExiting("this") */
      constructor(id: number, readonly note = "none") { super(id); this.state += "!"; }
    }`,
    ({ Order }) => ({ ...new Order(7) }),
  );
  expect(value).toEqual({ id: 7, note: "none", state: "new!" });
  expect(lines.slice(0, 2)).toEqual(['> constructor {"id":7}', "< constructor"]);
  expect(lines).toHaveLength(3);
});

test("a computed key is evaluated once, in its turn", async () => {
  const { value } = await compare(
    `export const order = [];
    class Shop { [order.push("a")]() {} ${LOG} [order.push("b")](n) {} [order.push("c")]() {} }`,
    ({ order }) => order,
  );
  expect(value).toEqual(["a", "b", "c"]);
});

test("a record names the source's logger, file and line", async () => {
  const { records } = await compare(
    `export const Shop = class {
      open() {}
    };
    export function close() {}`,
    ({ Shop, close }) => [new Shop().open(), close()],
    everything("LogEntering"),
  );
  expect(records).toMatchObject([
    { logger: "Shop", className: "Shop", method: "open", file: "src/orders.ts", line: 2, level: "debug" },
    { logger: "orders", className: undefined, method: "close", file: "src/orders.ts", line: 4 },
  ]);
});

describe("this before super()", () => {
  const derived = (constructor) => `class Base { constructor(run) { this.early = run?.(); this.run = run; } }
    export class Order extends Base { ${constructor} }`;

  test("is not read by an arrow that is passed to it", async () => {
    const { value, records } = await compare(
      derived('constructor() { super(/** @LogEntering("this.early") */ () => 5); }'),
      ({ Order }) => new Order().run(),
    );
    expect(value).toBe(5);
    expect(records.map(({ args }) => args["this.early"])).toEqual([undefined, 5]);
  });

  test.each(["LogExiting", "LogThrowing"])("is not read by %s when the constructor throws first", async (name) => {
    const { error, lines } = await compare(
      derived(`/** @${name}("this") */ constructor() { throw new Error("early"); }`),
      ({ Order }) => new Order(),
    );
    expect(error).toBe("Error: early");
    expect(lines).toEqual(["! constructor early"]);
  });

  test("is left out by a rule that asks for it", async () => {
    const { records } = await compare(derived("constructor() { super(); }"), ({ Order }) => ({ ...new Order() }), {
      weave: [{ match: "Order.*", annotation: 'LogEntering("this")' }],
    });
    expect(records.map(({ args }) => args)).toEqual([undefined]);
  });
});
