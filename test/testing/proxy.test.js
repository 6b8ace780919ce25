import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import { recordCalls, recordingProxy } from "log-weaver/testing";
import { expect, test } from "vitest";
import { typeErrors } from "../aspects/type-check.js";
import { collect, lines, load } from "../weave.js";

const linesOf = async (fn) => lines((await recordCalls(fn)).records);

test("gives the records that woven code does", async () => {
  const source = `
    /** @LogEnteringAndExiting("*") */ class Base { inherited() { return 1; } }
    /** @LogEnteringAndExiting("*") */
    export class Store extends Base {
      #items = [];
      add(item, /* a, comment) */ count = (1, 2), ...notes) { return this.#items.push(item) + super.toString().length; }
      login(user, password) {}
      connect({ host, apiKey: k, ports: [first] }) {}
      throws() { throw new TypeError("no"); }
      async resolves(n) { await null; return Promise.resolve(n); }
      async rejects() { await null; throw new Error("later"); }
      promises() { return Promise.resolve(1); }
      field = (n) => n;
      *steps(n) { yield n; return 2; }
      *failing() { throw new Error("step"); }
      async *later(n) { yield n; return 3; }
    }`;
  const use = async (store) => {
    const { result, records } = await recordCalls(async () => {
      const outcomes = [];
      for (const call of [
        () => store.inherited(),
        () => store.add({ id: 1 }, 3, "a", "b"),
        () => store.login("ada", "hunter2"),
        () => store.connect({ host: "db", apiKey: "key", ports: [1] }),
        () => store.throws(),
        () => store.resolves(1),
        () => store.rejects(),
        () => store.promises(),
        () => store.field(1),
        () => [...store.steps(1)],
        () => (([first]) => first)(store.steps(1)),
        () => [...store.failing()],
        async () => {
          for await (const step of store.later(1)) outcomes.push(step);
        },
      ])
        outcomes.push(await (async () => call())().catch(String));
      return outcomes;
    });
    const comparable = records.map(({ event, level, logger, className, method, args, result, error }) => ({
      event,
      level,
      logger,
      className,
      method,
      args,
      result,
      error: error?.message,
    }));
    return { result, records: comparable };
  };
  const woven = await use(new (load(source).Store)());
  expect(woven.records).toHaveLength(26);
  expect(await use(recordingProxy(new (load(source, null).Store)()))).toStrictEqual(woven);
});

test("keeps private accessors, instanceof, inspection and the methods' identity", () => {
  class Box {
    #size = 1;
    label = "box";
    get size() {
      return this.#size;
    }
    set size(size) {
      this.#size = size;
    }
    grow(by) {
      return (this.#size += by);
    }
  }
  const box = recordingProxy(new Box());
  box.size = 2;
  expect([box.grow(1), box.size, box.grow.name, box.grow.length, inspect(box)]).toEqual([
    3,
    3,
    "grow",
    1,
    "Box { label: 'box' }",
  ]);
  expect(box).toBeInstanceOf(Box);
  expect(box.constructor).toBe(Box);
  expect(box.grow).toBe(box.grow);
});

test("works on a Map, and follows a chain of calls", async () => {
  const map = recordingProxy(new Map(), { params: { get: ["key"] } });
  const { records } = await recordCalls(() => map.set("a", 1).set("b", 2).get("a"));
  expect(lines(records.filter(({ event }) => event === "entering"))).toEqual([
    '> set {"args":["a",1]}',
    '> set {"args":["b",2]}',
    '> get {"key":"a"}',
  ]);
  expect([map.size, ...map]).toEqual([2, ["a", 1], ["b", 2]]);
});

test("works on a frozen object", async () => {
  const maths = recordingProxy(
    Object.freeze({
      base: 1,
      add(n) {
        return this.base + n;
      },
    }),
  );
  expect(await linesOf(() => maths.add(2))).toEqual(['> add {"n":2}', "< add 3"]);
  expect([Object.isFrozen(maths), Object.keys(maths), { ...maths }.base]).toEqual([true, ["base", "add"], 1]);
  expect(() => (maths.base = 2)).toThrow(TypeError);
});

test("sees an object change, beside a method that is fixed", async () => {
  const object = Object.defineProperty({ old: 1 }, "fixed", { value: () => 1 });
  const proxy = recordingProxy(object);
  proxy.added = () => 2;
  delete proxy.old;
  expect([Object.keys(proxy), Object.keys(object)]).toEqual([["added"], ["added"]]);
  expect(await linesOf(() => proxy.fixed() + proxy.added())).toEqual(["> fixed", "< fixed 1", "> added", "< added 2"]);
});

test("works on a module, and on an object from another realm", async () => {
  const path = recordingProxy(await import("node:path/posix"), { name: "path" });
  const foreign = recordingProxy(runInNewContext("({ async load(id) { return id; } })"));
  expect(await linesOf(() => foreign.load(path.dirname("a/b")))).toEqual([
    '> dirname {"path":"a/b"}',
    '< dirname "a"',
    '> load {"id":"a"}',
    '< load "a"',
  ]);
});

test("follows a plain method's promise with settle, and logs to the sinks outside a recording", async () => {
  const object = { load: ({ ...all }) => Promise.resolve(all.id) };
  const records = collect({ level: "info" });
  await recordingProxy(object).load({ id: 1 });
  await recordingProxy(object, { name: "Store", level: "info", settle: true }).load({ id: 2 });
  expect(lines(records)).toEqual(['> load {"arg0":{"id":2}}', "< load 2"]);
  expect(records[0].className).toBe("Store");
});

test.each([
  [undefined, {}, "takes an object, not undefined"],
  [Promise.resolve({}), {}, "Await it first"],
  [{}, { nmae: "a" }, 'has no option "nmae"'],
  [{}, { level: "loud" }, 'has no level "loud"'],
  [{}, { params: { go: ["a"] } }, 'has params for "go"'],
  [{ go() {} }, { params: { go: "a" } }, "needs a list of names for params.go"],
])("refuses %o with %j", (object, options, message) => {
  expect(() => recordingProxy(object, options)).toThrow(message);
});

test("keeps the object's type, and the result's", () => {
  const source = `import { recordCalls, recordingProxy } from "log-weaver/testing";
    interface Store { size: number; load(id: number): Promise<string> }
    declare const real: Store;
    const store = recordingProxy(real, { params: { load: ["id"] } });
    export const text: string = (await recordCalls(() => store.load(1))).result;
    // @ts-expect-error
    store.load("1");
    // @ts-expect-error
    recordingProxy(real, { params: { size: [] } });`;
  expect(typeErrors({ "a.ts": source })).toEqual([]);
});
