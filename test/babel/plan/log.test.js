import { afterEach, describe, expect, test, vi } from "vitest";
import { collect, lines, load } from "../../weave.js";
import { compare, outcomeOf } from "../compare.js";

afterEach(() => vi.restoreAllMocks());

/** The records of one call to `go`. */
async function recordsOf(source, args = [], options = {}, configuration = {}) {
  const records = collect(configuration);
  const { go } = load(source, options);
  await outcomeOf(() => go(...args));
  return records;
}

/** Makes each reading of the clock this much later than the last. */
function stepClock(step) {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => (now += step));
}

describe("values", () => {
  test.each([
    ["", undefined],
    ["()", undefined],
    ['("a", "this")', { a: 1, this: { id: 9 } }],
    ['(["a", "this"])', { a: 1, this: { id: 9 } }],
    ['({ value: ["a", "this"] })', { a: 1, this: { id: 9 } }],
    ['({ value: "a" })', { a: 1 }],
    ['("a", "a", { value: ["e"] } as const)', { a: 1, e: 5 }],
    ['("*")', { a: 1, b: { list: [2] }, d: 3, e: 5, rest: [6, 7] }],
    ['("b.list.0", "b.none.deeper", "this.id")', { "b.list.0": 2, "b.none.deeper": undefined, "this.id": 9 }],
  ])("@LogEntering%s", async (call, args) => {
    const source = `// @LogEntering${call}\nexport function go(this: Shop, a, { b, c: [d] }, e = 5, ...rest) {}`;
    const { records } = await compare(source, ({ go }) =>
      go.call({ id: 9 }, 1, { b: { list: [2] }, c: [3] }, undefined, 6, 7),
    );
    expect(records.map((record) => record.args)).toEqual([args]);
  });

  test("a path runs no getter", async () => {
    const { value, records } = await compare(
      '// @LogEntering("order.id")\nexport const go = (order) => order.id;',
      ({ go }) => {
        let reads = 0;
        return go({
          get id() {
            return ++reads;
          },
        });
      },
    );
    expect([value, records[0].args]).toEqual([1, { "order.id": "[Getter]" }]);
  });

  test("nothing is read while logging is off", () => {
    collect({ level: "off" });
    const clock = vi.spyOn(performance, "now");
    const touched = [];
    const watched = new Proxy({}, new Proxy({}, { get: (_handler, trap) => void touched.push(trap) }));
    const { go } = load('// @LogEnteringAndExiting("*", "a.b", "this")\nexport function go(a) { return a; }');
    clock.mockClear();
    go.call(watched, watched);
    expect([touched, clock.mock.calls]).toEqual([[], []]);
  });

  test.each([
    [
      "LogEnteringAndExiting",
      [
        { list: [], "this.n": 0 },
        { list: [], "this.n": 0 },
      ],
    ],
    ["LogExiting", [{ list: [], "this.n": 1 }]],
    ["LogThrowing", [{ list: [1], "this.n": 1 }]],
  ])("when %s reads them", async (name, args) => {
    const source = `// @${name}("list", "this.n")\nexport function go(list) { throw list.push(++this.n); }`;
    const { records } = await compare(source, ({ go }) => go.call({ n: 0 }, []));
    expect(records.map((record) => record.args)).toEqual(args);
  });
});

test("level", async () => {
  const source = '// @LogEntering({ level: "trace" })\n// @LogExiting({ level: "warn" })\nexport function go() {}';
  expect(await recordsOf(source)).toMatchObject([{ event: "exiting", level: "warn" }]);
});

test("result: false", async () => {
  const [record] = await recordsOf("// @LogExiting({ result: false })\nexport const go = () => 1;");
  expect(record).not.toHaveProperty("result");
});

test("mask hides names wholly or in part, also under the key that they were destructured from", async () => {
  const [record] = await recordsOf(
    `// @LogExiting("*", { mask: ["code", { name: "card.number", last: 4 }] })
    export const go = (code, card, { apiKey: k }) => ({ code });`,
    ["1234", { number: "4111111111111234" }, { apiKey: "key" }],
  );
  expect(record.args).toEqual({ code: "***", card: { number: expect.stringMatching(/^\*+1234$/) }, k: "***" });
  expect(record.result).toEqual({ code: "***" });
});

describe("messages", () => {
  const messagesOf = async (options, body = "return { total: 5 };") =>
    (
      await recordsOf(
        `// @LogEnteringAndExiting(${options})\nexport function go(order, result, password) { ${body} }`,
        [{ id: 7 }, "given", "hunter2"],
      )
    ).map(({ message }) => message);

  test.each([
    ['{ message: "{method} for {order.id}" }', ["go for 7", "go for 7"]],
    ['{ message: "{{{event}}}" }', ["{entering}", "{exiting}"]],
    ['{ message: "{result.total} from {args.result}" }', [undefined, "5 from given"]],
    ['{ message: "any", messages: { exiting: "done" } }', ["any", "done"]],
    ['{ message: "{password}" }', ["***", "***"]],
    ['{ message: "{tags.area}", tags: { area: "crm" } }', ["crm", "crm"]],
    ['{ message: "{tags.area}", tags: { ["ar" + "ea"]: "crm" } }', ["crm", "crm"]],
    [`{ message: "{tags.area}", tags: { ...JSON.parse('{"area":"crm"}') } }`, ["crm", "crm"]],
    ['{ message: "{tags}", tags: { n: 1 } }', ['{"n":1}', '{"n":1}']],
  ])("%s", async (options, messages) => {
    expect(await messagesOf(options)).toEqual(messages);
  });

  test("a tag may come from the profile or the defaults", async () => {
    const source =
      '// @LogEntering({ profile: "audit", message: "{tags.kind} in {tags.app}" })\nexport function go() {}';
    const options = { defaults: { tags: { app: "shop" } }, profiles: { audit: { tags: { kind: "audit" } } } };
    expect(await recordsOf(source, [], options)).toMatchObject([{ message: "audit in shop" }]);
  });

  test("a profile's message needs its tags, and a default one is left out without them", async () => {
    const shared = { message: "{tags.area}" };
    expect(() => load('// @LogEntering({ profile: "p" })\nfunction go() {}', { profiles: { p: shared } })).toThrow(
      "none are given",
    );
    const [record] = await recordsOf("// @LogEntering\nexport function go() {}", [], { defaults: shared });
    expect(record).not.toHaveProperty("message");
  });

  test("{error} and {elapsed}", async () => {
    stepClock(12);
    const messages = await messagesOf('{ message: "{error} after {elapsed}" }', 'throw new Error("no");');
    expect(messages).toEqual([undefined, "no after 12ms"]);
  });

  test("a value that only a message shows is not among the args", async () => {
    const [record] = await recordsOf('// @LogEntering("a", { message: "{b}" })\nexport function go(a, b) {}', [1, 2]);
    expect([record.args, record.message]).toEqual([{ a: 1 }, "2"]);
  });
});

describe("slowMs", () => {
  const source = '// @LogEnteringAndExiting("a", { slowMs: 2 * 50 })\nexport async function go(a) {}';

  test("logs at warn while debug is off, without the debug values", async () => {
    stepClock(101);
    const records = await recordsOf(source, [1], {}, { level: "info" });
    expect(records).toMatchObject([{ event: "slow", level: "warn", elapsedMs: 101 }]);
    expect(records[0].args).toBeUndefined();
  });

  test("is silent for a call within the time", async () => {
    stepClock(99);
    expect(await recordsOf(source, [1], {}, { level: "info" })).toEqual([]);
  });

  test.each([
    ["@LogEntering", ["> go", "~ go"]],
    ["@LogEntering @LogExiting @LogThrowing", ["> go", "< go", "~ go"]],
  ])("as a default, gives %s one slow record", async (annotations, expected) => {
    stepClock(101);
    const records = await recordsOf(`/** ${annotations} */ export function go() {}`, [], { defaults: { slowMs: 100 } });
    expect(lines(records)).toEqual(expected);
  });
});

test.each([
  ["[NotFound]", {}],
  ['["NotFound"]', {}],
  ["undefined", { defaults: { ignore: ["NotFound"] } }],
])("ignore: %s drops the record of a subclass too, and the error goes on", async (ignore, options) => {
  const { value, lines } = await compare(
    `// @LogThrowing({ ignore: ${ignore} })
    export function go(type) { throw new type(type.name); }
    export class NotFound extends Error {}
    export class Gone extends NotFound {}`,
    ({ go, NotFound, Gone }) => Promise.all([NotFound, Gone, Error].map((type) => outcomeOf(() => go(type)))),
    options,
  );
  expect(value.map(({ error }) => error)).toEqual(["Error: NotFound", "Error: Gone", "Error: Error"]);
  expect(lines).toEqual(["! go Error"]);
});

describe("filter", () => {
  test("reshapes copies of the values", async () => {
    const { value, records } = await compare(
      `// @LogEntering("items", { filter({ items }) { return { last: items.pop() }; } })
      export const go = (items) => items;`,
      ({ go }) => go([1, 2]),
    );
    expect([value, records[0].args]).toEqual([[1, 2], { last: 2 }]);
  });

  test("that throws hides the values, and warns", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const { value, lines } = await compare(
      '// @LogEntering("a", { filter: (values) => values.no.such })\nexport const go = (a) => a;',
      ({ go }) => [go(1), go(2)],
    );
    expect([value, lines, warn.mock.calls.length]).toEqual([[1, 2], ["> go", "> go"], 1]);
  });
});

describe("tags", () => {
  test("may name enum members, constants further down, and the class itself", async () => {
    const [record] = await recordsOf(
      `import { LogEntering } from "log-weaver";
      enum Operation { Delete = "delete" }
      class Shop { static area = "crm"; @LogEntering({ tags: { op: Operation.Delete, area: Shop.area, LATE } }) static go() {} }
      const LATE = 1;
      export const { go } = Shop;`,
    );
    expect(record.tags).toEqual({ op: "delete", area: "crm", LATE: 1 });
  });

  test("may name the variables of a function around the target", async () => {
    const records = await recordsOf(`const make = (tenant) => {
        // @LogEnteringAndExiting({ tags: { tenant } })
        return () => {};
      };
      export const go = () => ["a", "b"].map(make).forEach((run) => run());`);
    expect(records.map(({ tags }) => tags.tenant)).toEqual(["a", "a", "b", "b"]);
  });
});

test("logger names the logger that levels are set for, and leaves the class as it is", async () => {
  const records = await recordsOf(
    `class Shop { /** @LogEntering({ logger: "audit" }) */ static pay() {} /** @LogEntering */ static look() {} }
    export const go = () => [Shop.pay(), Shop.look()];`,
    [],
    {},
    { level: "info", levels: { audit: "debug" } },
  );
  expect(records).toMatchObject([{ logger: "audit", className: "Shop", method: "pay" }]);
});

test("enabled: false keeps a rule off too, and enabled: true beats the defaults", async () => {
  const source = `/** @LogEntering({ enabled: false }) */ const off = () => {};
    /** @LogEntering({ enabled: true }) */ const on = () => {};
    export const go = () => [off(), on()];`;
  expect(lines(await recordsOf(source, [], { weave: [{ annotation: "LogEntering" }] }))).toEqual(["> go", "> on"]);
  expect(
    lines(await recordsOf(source, [], { weave: [{ annotation: "LogEntering" }], defaults: { enabled: false } })),
  ).toEqual(["> on"]);
});

describe("profiles and defaults", () => {
  const options = {
    defaults: { level: "info", logger: "app", value: "*", mask: ["a"], tags: { from: "defaults", app: 1 } },
    profiles: { audit: { level: "warn", message: "audited", mask: ["b"], tags: { from: "profile", audit: 1 } } },
  };
  const recordOf = async (annotation) =>
    (await recordsOf(`// @${annotation}\nexport function go(a, b, c, d) { throw 1; }`, [1, 2, 3, 4], options))[0];

  test("an annotation's own option beats its profile's, which beats the defaults", async () => {
    expect(await recordOf("LogEntering")).toMatchObject({ level: "info", logger: "app" });
    expect(await recordOf('LogEntering({ profile: "audit" })')).toMatchObject({ level: "warn", message: "audited" });
    expect(await recordOf('LogEntering({ profile: "audit", level: "error" })')).toMatchObject({
      level: "error",
      logger: "app",
    });
  });

  test("masks and tags add up", async () => {
    const record = await recordOf('LogEntering({ profile: "audit", mask: ["c"], tags: { from: "own" } })');
    expect(record.args).toEqual({ a: "***", b: "***", c: "***", d: 4 });
    expect(record.tags).toEqual({ from: "own", app: 1, audit: 1 });
  });

  test("the default level does not quieten LogThrowing", async () => {
    expect(await recordOf("LogThrowing")).toMatchObject({ level: "error", logger: "app" });
  });
});
