import { defineAspect } from "log-weaver";
import { describe, expect, test } from "vitest";
import { forms, sameFile, WATCH } from "./forms.js";

const SHOP = `export class Shop {
  @Watch sync(x) { seen.push("body"); return x + 1; }
  @Watch throws() { seen.push("body"); throw new Error("no"); }
  @Watch async resolves(x) { await null; seen.push("body"); return Promise.resolve(x + 1); }
  @Watch async rejects() { await null; seen.push("body"); throw new Error("no"); }
  @Watch async returnsRejection() { seen.push("body"); try { return Promise.reject(new Error("no")); } catch { return 0; } }
}`;
const LATER = "await new Promise((resolve) => setImmediate(resolve));";

describe.each(Object.entries(forms))("an aspect %s", (_name, load) => {
  const KINDS = {
    before: [`before: () => void seen.push("advice")`, ["advice", "body"], ["advice", "body"]],
    after: [`after: () => void seen.push("advice")`, ["body", "advice"], ["body", "advice"]],
    afterReturning: [`afterReturning: (call, result) => seen.push(result)`, ["body", 2], ["body"]],
    afterThrowing: [`afterThrowing: (call, error) => seen.push(error.message)`, ["body"], ["body", "no"]],
  };
  test.each(Object.entries(KINDS))("runs %s on sync, async and throwing methods", async (_kind, [advice, ok, bad]) => {
    const { Shop, seen } = load(advice, SHOP);
    const shop = new Shop();
    expect([shop.sync(1), seen.splice(0)]).toEqual([2, ok]);
    expect([await shop.resolves(1), seen.splice(0)]).toEqual([2, ok]);
    expect(() => shop.throws()).toThrow("no");
    expect(seen.splice(0)).toEqual(bad);
    for (const method of ["rejects", "returnsRejection"]) {
      await expect(shop[method]()).rejects.toThrow("no");
      expect(seen.splice(0)).toEqual(bad);
    }
  });

  test("tells advice of the call", () => {
    const { A, seen } = load(
      "before: (call) => seen.push({ ...call })",
      `export class A { @Watch({ n: 1 }) go(a, b = 2) {} @Watch static #s() {} static s() { A.#s(); } }`,
    );
    const a = new A();
    a.go(1, undefined, 3);
    A.s();
    expect(seen).toMatchObject([
      { className: "A", method: "go", args: [1, undefined, 3], target: a, options: { n: 1 } },
      { className: "A", method: "#s", args: [], target: A, options: {} },
    ]);
    expect(seen[0].target).toBe(a);
    expect(seen[1].options).toEqual({});
  });

  test("stops the call when before throws", async () => {
    const { Shop, seen } = load(`${WATCH} before() { throw new Error("denied"); }`, SHOP);
    expect(() => new Shop().sync(1)).toThrow("denied");
    await expect(new Shop().resolves(1)).rejects.toThrow("denied");
    expect(seen).toEqual([]);
  });

  test("never skips an async before", async () => {
    const { Shop, steps, seen } = load(
      `async before({ args }) { ${LATER} if (!args[0]) throw new Error("denied"); seen.push("allowed"); }`,
      `${SHOP}\n/** @Watch */ export async function* steps(x) { seen.push("body"); }`,
    );
    await expect(new Shop().resolves(0)).rejects.toThrow("denied");
    await expect(steps(0).next()).rejects.toThrow("denied");
    expect(() => new Shop().sync(0)).toThrow("before returned a promise, which sync cannot wait for");
    expect(seen).toEqual([]);
    await new Shop().resolves(1);
    expect(seen).toEqual(["allowed", "body"]);
  });

  test("waits for async after-advice", async () => {
    const { Shop, steps, seen } = load(
      `async afterReturning() { ${LATER} seen.push("returned"); },
       async afterThrowing() { ${LATER} seen.push("threw"); },
       async after() { ${LATER} seen.push("after"); }`,
      `${SHOP}\n/** @Watch */ export async function* steps() { seen.push("body"); return 3; }`,
    );
    expect([await new Shop().resolves(1), seen.splice(0)]).toEqual([2, ["body", "returned", "after"]]);
    expect([(await steps().next()).value, seen.splice(0)]).toEqual([3, ["body", "returned", "after"]]);
    await expect(new Shop().rejects()).rejects.toThrow("no");
    expect(seen).toEqual(["body", "threw", "after"]);
  });

  test("lets after-advice throw, past the function's own catch, and still runs after", async () => {
    const { A, seen } = load(
      `afterReturning() { throw new Error("refused"); }, afterThrowing: () => seen.push("threw"),
       async after({ method }) { if (method === "later") ${LATER} seen.push("after"); }`,
      `@Watch export class A {
        now() { try { return 1; } catch { return 2; } }
        async later() { try { return 1; } catch { return 2; } }
      }`,
    );
    expect(() => new A().now()).toThrow("refused");
    await expect(new A().later()).rejects.toThrow("refused");
    expect(seen).toEqual(["after", "after"]);
  });

  test("sees the result that a finally leaves, and a plain function's promise as it is", () => {
    const { last, plain, promise, seen } = load(
      "afterReturning: (call, result) => seen.push(result)",
      `export const promise = Promise.resolve();
       /** @Watch */ export function last() { try { return 1; } finally { return 2; } }
       /** @Watch */ export function plain() { return promise; }`,
    );
    expect(last()).toBe(2);
    expect(plain()).toBe(promise);
    expect(seen[0]).toBe(2);
    expect(seen[1]).toBe(promise);
  });

  test("covers a generator from its first step to its end", async () => {
    const { steps, later, seen } = load(
      WATCH,
      `/** @Watch */ export function* steps() { yield 1; return 2; }
       /** @Watch */ export async function* later() { yield 1; return Promise.resolve(2); }`,
    );
    for (const [name, make] of Object.entries({ steps, later })) {
      const whole = make();
      expect(seen).toEqual([]);
      expect([(await whole.next()).value, (await whole.next()).value]).toEqual([1, 2]);
      expect(seen.splice(0)).toEqual([`before ${name}`, "returned 2", `after ${name}`]);
      for await (const value of make()) if (value) break;
      expect(seen.splice(0)).toEqual([`before ${name}`, "returned undefined", `after ${name}`]);
      const failing = make();
      await failing.next();
      await expect(async () => failing.throw(new Error("no"))).rejects.toThrow("no");
      expect(seen.splice(0)).toEqual([`before ${name}`, "threw no", `after ${name}`]);
    }
  });

  test("covers constructors, whose target exists once super() has run", () => {
    const { Derived, seen } = load(
      "before: (call) => seen.push(call.target?.id), after: (call) => seen.push(call.target?.id)",
      `class Base { id = 0; /** @Watch */ constructor() { this.id++; } }
       export class Derived extends Base { /** @Watch */ constructor(public name: string) { super(); this.id++; } }`,
    );
    expect({ ...new Derived("a") }).toEqual({ id: 2, name: "a" });
    expect(seen).toEqual([undefined, 0, 1, 2]);
  });

  test("covers accessors, arrows, private methods and calls on this", () => {
    const { A, seen } = load(
      `before: ({ method, args, target }) => seen.push([method, args, target.constructor.name])`,
      `export class A {
        #size = 1;
        @Watch get size() { return this.#size; }
        @Watch set size(value) { this.#size = value; }
        @Watch #twice(x) { return x * 2; }
        @Watch grow = (by, ...rest) => (this.size = this.#twice(this.size) + by);
      }`,
    );
    const { grow } = new A();
    expect(grow(3, 4)).toBe(5);
    expect(seen).toEqual([
      ["grow", [3, 4], "A"],
      ["size", [], "A"],
      ["#twice", [1], "A"],
      ["size", [5], "A"],
    ]);
  });
});

describe("around", () => {
  test("runs between before and the after-advice, on sync, async and throwing methods", async () => {
    const { Shop, seen } = sameFile(`${WATCH} around(call) { seen.push("around"); return call.proceed(); }`, SHOP);
    const around = (method, outcome) => [`before ${method}`, "around", "body", outcome, `after ${method}`];
    expect([new Shop().sync(1), seen.splice(0)]).toEqual([2, around("sync", "returned 2")]);
    expect([await new Shop().resolves(1), seen.splice(0)]).toEqual([2, around("resolves", "returned 2")]);
    expect(() => new Shop().throws()).toThrow("no");
    expect(seen.splice(0)).toEqual(around("throws", "threw no"));
    await expect(new Shop().rejects()).rejects.toThrow("no");
    expect(seen).toEqual(around("rejects", "threw no"));
  });

  test("may skip the body, and an async function still gives a promise", async () => {
    const { Shop, seen } = sameFile(`around: () => "cached"`, SHOP);
    expect(new Shop().throws()).toBe("cached");
    await expect(new Shop().rejects()).resolves.toBe("cached");
    expect(seen).toEqual([]);
  });

  test("may change the arguments and the result", () => {
    const { go, arrow } = forms.imported(
      `around: ({ proceed, args }) => ["changed", proceed([args[0] * 2, { b: 7 }, undefined, 8, 9])]`,
      `/** @Watch */ export function go(a, { b }, c = a + b, ...rest) { return [a, b, c, rest, (() => arguments.length)(), { arguments }.arguments[0]]; }
       /** @Watch */ export const arrow = (a, { b }, c = a + b, ...[d, e]) => [a, b, c, d, e];`,
    );
    expect(go(1, { b: 1 })).toEqual(["changed", [2, 7, 9, [8, 9], 5, 2]]);
    expect(arrow(1, { b: 1 })).toEqual(["changed", [2, 7, 9, 8, 9]]);
  });

  test("evaluates no default or pattern again when another argument changes", () => {
    const { go, seen } = sameFile(
      `around: ({ proceed, args: [first, ...others] }) => proceed([first + 1, ...others])`,
      `/** @Watch */ export function go(a, [b], key = seen.push("default")) { return [a, b, key]; }`,
    );
    expect(go(1, ["once"].values())).toEqual([2, "once", 1]);
    expect(seen).toEqual(["default"]);
  });

  test("starts each retry from the arguments as they were passed", () => {
    const { go, seen } = sameFile(
      `around: (call) => [call.proceed(), call.proceed(), call.proceed()]`,
      `/** @Watch */ export function go(a, key = seen.push("default"), ...rest) { return [++a, key, rest.shift(), arguments[0]++]; }`,
    );
    expect(go(1, undefined, "x")).toEqual(Array(3).fill([2, 1, "x", 1]));
    expect(seen).toEqual(["default"]);
  });

  test("keeps runs that overlap apart", async () => {
    const { go } = sameFile(
      `around: (call) => Promise.all([call.proceed([1]), call.proceed([2])])`,
      `/** @Watch */ export async function go(a) { await null; return a; }`,
    );
    expect(await go(0)).toEqual([1, 2]);
  });

  test("is the only advice that can proceed, and only with a list", () => {
    expect(() => new (sameFile("before: (call) => call.proceed()", SHOP).Shop)().sync()).toThrow("only around advice");
    expect(() => new (sameFile("around: (call) => call.proceed(1)", SHOP).Shop)().sync()).toThrow("as one array");
  });

  test("fails the call where it was woven without a closure", () => {
    const { Shop, seen } = forms["imported with around: false"]("around: () => 0", SHOP);
    expect(() => new Shop().sync(1)).toThrow("the aspect on Shop.sync has around advice, but was woven without it");
    expect(seen).toEqual([]);
  });
});

describe("state", () => {
  const counts = (per) => {
    const { A, B, free, seen } = sameFile(
      `${per} state: () => ({ calls: 0 }), before: (call) => seen.push(++call.state.calls)`,
      `@Watch export class A { one() {} two() {} static three() {} }
       @Watch export class B { one() {} }
       /** @Watch */ export function free() {}`,
    );
    const a = Object.freeze(new A());
    for (const call of [() => a.one(), () => a.two(), () => new A().one(), () => A.three(), () => new B().one()])
      call();
    free();
    free();
    return seen;
  };
  test("is one for each object", () => expect(counts(`per: "object",`)).toEqual([1, 2, 1, 1, 1, 1, 2]));
  test("is one for each class", () => expect(counts(`per: "class",`)).toEqual([1, 2, 3, 4, 1, 1, 2]));
  test("is one for the process by default", () => expect(counts("")).toEqual([1, 2, 3, 4, 5, 6, 7]));

  test("is not shared by mistake between objects that super() has yet to make", () => {
    const { A } = sameFile(
      `per: "object", state: () => ({}), before: (call) => call.state`,
      `export class A extends Object { /** @Watch */ constructor() { super(); } }`,
    );
    expect(() => new A()).toThrow("state per object cannot be read before super()");
  });
});

test.each([
  [undefined, "needs at least one of before, around"],
  [null, "needs at least one of"],
  [{}, "needs at least one of"],
  [{ before() {}, afterReturn() {} }, 'has no "afterReturn"'],
  [{ before: true }, "needs a function for before"],
  [{ before() {}, state() {}, per: "thread" }, 'not "thread"'],
  [{ before() {}, per: "object" }, "has per, but no state function"],
])("defineAspect refuses %j", (advice, message) => {
  expect(() => defineAspect(advice)).toThrow(message);
});
