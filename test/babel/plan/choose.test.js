import { describe, expect, test } from "vitest";
import { collect, compile, lines, load } from "../../weave.js";
import { compare, everything, outcomeOf } from "../compare.js";

const IMPORT = `import { LogEntering, LogExiting, LogEnteringAndExiting, LogThrowing, LogValue, NoLog, Trace } from "log-weaver";`;

function logOf(source, run, options) {
  const records = collect();
  run(load(IMPORT + source, options));
  return lines(records);
}

test("an annotation on a class covers its methods and function fields, but not its constructor or accessors", () => {
  const source = `@LogEntering("*") export class Shop {
    constructor() {}
    get size() { return 0; }
    field = (a) => this.#hidden(a);
    #hidden(b) { [1].map(() => {}); }
    static make(c) { const shop = new Shop(); return shop.field(shop.size); }
  }`;
  expect(logOf(source, ({ Shop }) => Shop.make(1))).toEqual(['> make {"c":1}', '> field {"a":0}', '> #hidden {"b":0}']);
});

test("a member's annotation beats its class's, which beats a rule, and a later rule an earlier", () => {
  const source = `@LogEntering("b") export class A { @LogEntering("a") static own(a, b, c) {} static shared(a, b, c) {} }
    export class B { static first(a, b, c) {} static last(a, b, c) {} }`;
  const weave = [{ annotation: 'LogEntering("c")' }, { match: "last", annotation: "LogExiting" }];
  const run = ({ A, B }) => [A.own, A.shared, B.first, B.last].forEach((method) => method(1, 2, 3));
  expect(logOf(source, run, { weave })).toEqual(['> own {"a":1}', '> shared {"b":2}', '> first {"c":3}', "< last"]);
});

test("NoLog exempts a member from its class and from rules, and a class from rules", () => {
  const source = `@LogEntering export class A { @NoLog static quiet() {} static loud() {} }
    @NoLog export class B { constructor() {} quiet() {} @LogExiting own() {} }`;
  const run = ({ A, B }) => [A.quiet(), A.loud(), new B().quiet(), new B().own()];
  expect(logOf(source, run, everything())).toEqual(["> loud", "< own"]);
});

test("a rule for NoLog exempts from earlier rules", () => {
  const weave = [{ annotation: "LogEntering" }, { match: "b", annotation: "NoLog" }];
  expect(logOf("export const a = () => {}, b = () => {};", ({ a, b }) => [a(), b()], { weave })).toEqual(["> a"]);
});

test("LogValue adds parameters, as a decorator or in a comment", () => {
  const source = `export class A {
    /** @LogEntering */ constructor(@LogValue private id, other, /** @LogValue */ readonly size = 3) {}
    @LogEntering("a") go(a, b, @LogValue() c, /** @LogValue */ { d }, /** @LogValue */ ...rest) {}
  }`;
  expect(logOf(source, ({ A }) => new A(1, 2).go(1, 2, 3, { d: 4 }, 5))).toEqual([
    '> constructor {"id":1,"size":3}',
    '> go {"a":1,"c":3,"d":4,"rest":[5]}',
  ]);
});

test("LogEntering and LogExiting together make one call, each with its own level and values", async () => {
  const { records } = await compare(
    '// @LogExiting("b", { level: "info" })\n// @LogEntering("a")\nexport function go(a, b) {}',
    ({ go }) => go(1, 2),
  );
  expect(records.map(({ event, level, args }) => [event, level, args])).toEqual([
    ["entering", "debug", { a: 1 }],
    ["exiting", "info", { b: 2 }],
  ]);
  expect(records[1].callId).toBe(records[0].callId);
});

describe("LogThrowing", () => {
  const FAILURES = [
    ["a throw", "function go(id, pin) { throw new Error('no'); }"],
    ["a throw after await", "async function go(id, pin) { await 0; throw new Error('no'); }"],
    ["a returned rejection", "async function go(id, pin) { return Promise.reject(new Error('no')); }"],
    [
      "a rejection returned through finally",
      "async function go(id, pin) { try { return Promise.reject(new Error('no')); } finally { pin++; } }",
    ],
    ...["const id = 0;", "class id {}", "function id() {}", "enum id {}"].map((declaration) => [
      `a rejection returned beside ${declaration}`,
      `async function go(id, pin) { { ${declaration} return Promise.reject(new Error('no')); } }`,
    ]),
    [
      "a rejection returned from a catch that takes the name",
      "async function go(id, pin) { try { throw 0; } catch (id) { return Promise.reject(new Error('no')); } }",
    ],
    [
      "a rejection returned from a loop that takes the name",
      "async function go(id, pin) { for (const id in [0]) return Promise.reject(new Error('no')); }",
    ],
  ];

  test.each(FAILURES)("logs %s at error", async (_what, fn) => {
    const { error, records } = await compare(`// @LogThrowing("id")\nexport ${fn}`, ({ go }) => go(7, 1234));
    expect(error).toBe("Error: no");
    expect(records).toMatchObject([{ event: "throwing", level: "error", args: { id: 7 }, error: { message: "no" } }]);
  });

  test.each(FAILURES)("takes %s over from another annotation, without its values", async (_what, fn) => {
    const source = `// @LogThrowing("id")\n// @LogEnteringAndExiting("pin")\nexport ${fn}`;
    const { records } = await compare(source, ({ go }) => go(7, 1234));
    expect(records.map(({ event, level, args }) => [event, level, args])).toEqual([
      ["entering", "debug", { pin: 1234 }],
      ["throwing", "error", { id: 7 }],
    ]);
    expect(records[1].callId).toBe(records[0].callId);
  });

  test("logs nothing of a call that succeeds", async () => {
    const { value, lines } = await compare("// @LogThrowing\nexport const go = async (a) => a;", ({ go }) => go(1));
    expect([value, lines]).toEqual([1, []]);
  });

  test("joins the annotation of its class, and speaks while that is off", async () => {
    const records = collect({ level: "info" });
    const { A } = load(
      `${IMPORT} @LogEnteringAndExiting export class A { @LogThrowing static go(@LogValue a) { throw a; } }`,
    );
    expect(await outcomeOf(() => A.go(1))).toEqual({ error: 1 });
    expect(records.map(({ event, args }) => [event, args])).toEqual([["throwing", undefined]]);
  });

  test.each(["@LogExiting({ settle: true }) @LogThrowing", "@LogExiting @LogThrowing({ settle: true })"])(
    "%s gives a rejection one record",
    async (annotations) => {
      const source = `/** ${annotations} */ export const go = () => Promise.reject(new Error("no"));`;
      expect((await compare(source, ({ go }) => go())).lines).toEqual(["! go no"]);
    },
  );
});

describe("stripping gives the output of the unannotated source", () => {
  // The annotations are between bars.
  const MARKED = `// Licence

|${IMPORT}
|import { db } from "./db.js";
|@LogEnteringAndExiting("*")
|export class Shop {
  /**
   * Opens.
|   * @LogThrowing({ level: "info" })
|   */
  open(|@LogValue |day) { return db.open(day); }
  |@NoLog |close = () => db.close();
}
|// @LogExiting
|// Counts.
export const total = async (items) => items.length;
export const api = {
  /** Lists. */
|  // @LogEntering
|  list() {},
};`;
  const annotated = MARKED.replaceAll("|", "");
  const unannotated = MARKED.replace(/\|[^|]*\|/g, "");

  test.each([{ enabled: false }, { minLevel: "warn" }, { minLevel: "off" }, everything(undefined, { enabled: false })])(
    "%j",
    (options) => {
      expect(compile(annotated, options)).toBe(compile(unannotated, null));
      expect(compile(annotated.replaceAll("\n", "\r\n"), options)).toBe(
        compile(unannotated.replaceAll("\n", "\r\n"), null),
      );
    },
  );

  test("Trace goes with enabled: false", () => {
    expect(compile("// @Trace\nexport function go() {}", { enabled: false })).toBe("export function go() {}");
  });

  test("minLevel keeps the annotations at or above it, and slow records", () => {
    const source = `export class A {
      @LogEntering static quiet() {}
      @LogEntering({ level: "info" }) static loud() {}
      @LogEnteringAndExiting("a", { slowMs: 0 }) static slow(a) { for (const start = performance.now(); performance.now() === start; ); }
    }`;
    expect(logOf(source, ({ A }) => [A.quiet(), A.loud(), A.slow()], { minLevel: "info" })).toEqual([
      "> loud",
      "~ slow",
    ]);
  });

  test("a mistake is still reported", () => {
    expect(() => compile('// @LogEntering("b")\nfunction go(a) {}', { enabled: false })).toThrow("not a parameter");
  });

  test("a file with no annotation is untouched", () => {
    const source = 'import { flush } from "log-weaver";\n/** @param a */ export const go = (a) => flush(a);';
    expect(compile(source)).toBe(compile(source, null));
  });
});
