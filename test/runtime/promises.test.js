import { execFileSync } from "node:child_process";
import { runInNewContext } from "node:vm";
import { Observable } from "rxjs";
import { describe, expect, test } from "vitest";
import { compare, outcomeOf } from "../babel/compare.js";
import { collect, compile, lines, load, root } from "../weave.js";

class Subclass extends Promise {}

/** Each makes something to return, and notes in `seen` what is done to it. The second item is the record of its end. */
const RETURNED = {
  "a value": [() => 1, "< go 1"],
  "a promise": [() => Promise.resolve(1), "< go 1"],
  "a rejection": [() => Promise.reject(new Error("no")), "! go no"],
  "a promise of a subclass": [() => Subclass.resolve(1)],
  "a promise of another realm": [() => runInNewContext("Promise.resolve(1)"), "< go 1"],
  "a lazy query": [(seen) => ({ then: (resolve) => resolve(seen.push("run")) }), "< go 1"],
  "a thenable of a thenable": [() => ({ then: (resolve) => resolve({ then: (inner) => inner(1) }) }), "< go 1"],
  "a thenable that settles twice": [
    () => ({ then: (resolve, reject) => [resolve(1), reject(2), resolve(3)] }),
    "< go 1",
  ],
  "a thenable that throws": [
    () => ({
      then() {
        throw new Error("no");
      },
    }),
    "! go no",
  ],
  "a then that is a getter": [
    (seen) => ({
      get then() {
        seen.push("read");
        return (resolve) => resolve(1);
      },
    }),
    "< go 1",
  ],
  "a then getter that throws": [
    (seen) => ({
      get then() {
        seen.push("read");
        throw new Error("no");
      },
    }),
    "! go no",
  ],
};

/** How many microtasks pass until `promise` settles, and how it does. */
async function race(promise) {
  let outcome;
  promise.then(
    (value) => (outcome = { value }),
    (error) => (outcome = { error: error.message }),
  );
  let ticks = 0;
  for (; !outcome; ticks++) await undefined;
  return { ticks, ...outcome };
}

describe.each([
  ["an async function", "async function go(make) { return make(); }"],
  ["one with finally", "async function go(make) { try { return make(); } finally { make.length; } }"],
  [
    "one whose catch must not see a returned rejection",
    "async function go(make) { try { return make(); } catch { return 0; } }",
  ],
  ["an async generator", "async function* go(make) { return make(); }"],
])("%s keeps its microtasks, and logs what it settles to", (_what, fn) => {
  const isGenerator = fn.includes("*");
  test.each(Object.entries(RETURNED))("%s", async (what, [make, end = "< go 1"]) => {
    const scenario = async ({ go }) => {
      const seen = [];
      const result = go(() => make(seen));
      return [await race(isGenerator ? result.next() : result), seen];
    };
    for (const annotations of ["@LogExiting", "@LogExiting @LogThrowing"]) {
      const { lines } = await compare(`/** ${annotations} */ export ${fn}`, scenario);
      // A generator's unusual promise cannot be followed without delaying it, so the promise itself is logged.
      if (isGenerator && /subclass|realm/.test(what)) expect(lines).toEqual([expect.stringMatching(/^< go/)]);
      else expect(lines).toEqual([end]);
    }
  });
});

test.each([
  ["its own", (getter) => Object.defineProperty({}, "then", { get: getter, configurable: true })],
  ["inherited", (getter) => Object.create(Object.defineProperty({}, "then", { get: getter }))],
  ["frozen", (getter) => Object.freeze(Object.defineProperty({}, "then", { get: getter }))],
])("a then getter that gives no function, %s, is read once and left as it was", async (_kind, make) => {
  const { value } = await compare(
    "/** @LogExiting @LogThrowing */ export const go = async (a) => a;",
    async ({ go }) => {
      let reads = 0;
      const getter = () => void reads++;
      const object = make(getter);
      const isSame = (await go(object)) === object;
      return [isSame, reads, (Object.getOwnPropertyDescriptor(object, "then")?.get ?? getter) === getter];
    },
  );
  expect(value).toEqual([true, 1, true]);
});

test("an async function has not ended before the promise that it returns", async () => {
  const records = collect();
  let resolve;
  const result = load("// @LogExiting\nexport const go = async (a) => a;").go(
    new Promise((given) => (resolve = given)),
  );
  await new Promise(setImmediate);
  expect(records).toEqual([]);
  resolve(1);
  await result;
  expect(lines(records)).toEqual(["< go 1"]);
});

test("a plain function hands its promise back untouched, and is logged at once", () => {
  const records = collect();
  const promise = Promise.resolve(1);
  expect(load("// @LogExiting\nexport const go = (a) => a;").go(promise)).toBe(promise);
  expect(records).toMatchObject([{ event: "exiting", result: expect.stringContaining("Promise") }]);
});

describe("settle", () => {
  const SOURCE = "// @LogExiting({ settle: true })\nexport const go = (make) => make();";

  test.each(["a value", "a promise", "a rejection"])("logs the outcome of %s", async (what) => {
    const [make, end] = RETURNED[what];
    expect((await compare(SOURCE, ({ go }) => outcomeOf(() => go(make)))).lines).toEqual([end]);
  });

  test.each(
    [
      ["a thenable", { then: () => expect.unreachable() }],
      ["a subclass", Subclass.resolve(1)],
      ["a promise with a field", Object.assign(Promise.resolve(1), { cancel() {} })],
      ["a proxy of a promise", new Proxy(Promise.resolve(1), {})],
      ["an Observable", new Observable(() => expect.unreachable())],
    ].map(([what, value]) => [what, () => value]),
  )("never follows %s", async (_what, make) => {
    const { value, records } = await compare(SOURCE, ({ go }) => go(make) === make());
    expect([value, records.length]).toEqual([true, 1]);
    expect(records[0].result).not.toBe(1);
  });
});

test("no unhandled rejection is hidden or invented", () => {
  const source = `import { configure } from "log-weaver";
    configure({ level: "debug", sinks: [() => {}] });
    process.on("unhandledRejection", (reason) => console.log(reason));
    const functions = {
      /** @LogExiting */ plain: (reason) => Promise.reject(reason),
      /** @LogExiting({ settle: true }) @LogThrowing */ settled: (reason) => Promise.reject(reason),
      /** @LogExiting @LogThrowing */ returned: async (reason) => Promise.reject(reason),
      generated: (reason) => (/** @LogExiting */ async function* () { return Promise.reject(reason); })().next(),
    };
    for (const [name, run] of Object.entries(functions)) {
      run(name);
      run("handled").catch(() => {});
    }`;
  const output = execFileSync(process.execPath, ["--input-type=module"], {
    input: compile(source),
    cwd: root,
    encoding: "utf8",
  });
  expect(output.trim().split("\n").sort()).toEqual(["generated", "plain", "returned", "settled"]);
});
