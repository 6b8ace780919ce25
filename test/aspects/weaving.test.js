import { writeFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { collect, compile, load, loadFiles, scratchFolder } from "../weave.js";
import { forms, sameFile } from "./forms.js";

const NAMES = "before: ({ method, options }) => void seen.push(options.tag ?? method)";
const ASPECTS = `import { defineAspect } from "log-weaver";
  export const seen = [];
  export const Watch = defineAspect({ ${NAMES} });
  export default Watch;`;

function project(files) {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, code] of Object.entries(files)) writeFileSync(join(folder, name), code);
  return { cwd: folder, filename: join(folder, "orders.ts") };
}

function withAspects(source, options, babel) {
  const code = compile(`${source}\nexport { seen } from "./aspects.js";`, { aspects: ["Watch"], ...options }, babel);
  return loadFiles({ "orders.js": code, "aspects.js": ASPECTS });
}

describe("an aspect is found", () => {
  test.each([
    ["under an alias", `import { Watch as W } from "./aspects.js"; class A { @W go() {} }`],
    ["in a namespace", `import * as all from "./aspects.js"; class A { @all.Watch() go() {} }`],
    ["as a default import", `import Watch from "./aspects.js"; class A { @Watch go() {} }`],
    ["on a class", `import { Watch } from "./aspects.js"; @Watch class A { constructor() {} go() {} }`],
    ["in a comment", `import { Watch } from "./aspects.js"; class A { /** @Watch */ go() {} }`],
    ["in a comment, by an alias", `import { Watch as W } from "./aspects.js"; class A { /** @Watch */ go() {} }`],
  ])("%s", (_name, source) => {
    expect(withAspects(`${source} new A().go();`).seen).toEqual(["go"]);
  });

  test("through from, in comments and in rules", () => {
    const { seen } = withAspects(
      `/** @Watch */ function free() {}
       function other() { const Watch = "something else"; class A { constructor() {} go() {} } new A().go(); }
       free(); other();`,
      {
        aspects: [{ name: "Watch", from: "./aspects.js" }],
        weave: [{ match: "A.*", annotation: 'Watch({ tag: "rule" })' }],
      },
      project({ "aspects.js": ASPECTS }),
    );
    expect(seen).toEqual(["free", "rule"]);
  });

  test("by a rule for every function, which leaves the advice itself alone", () => {
    const { seen } = sameFile(NAMES, "function go() {} go();", { weave: [{ annotation: "Watch" }] });
    expect(seen).toEqual(["go"]);
  });

  test("when an import cycle calls a function before its module has run", () => {
    const { seen } = loadFiles({
      "orders.js": compile(
        `import { Watch } from "./aspects.js"; import "./early.js"; export { seen } from "./aspects.js";
         /** @Watch({ tag: "checked" }) */ export function go() {}`,
        { aspects: ["Watch"] },
      ),
      "early.js": `import { go } from "./orders.js"; go();`,
      "aspects.js": ASPECTS,
    });
    expect(seen).toEqual(["checked"]);
  });

  test("with all its advice, behind a defineAspect of the user's", () => {
    const { seen } = load(
      `import * as weaver from "log-weaver";
       export const seen = [];
       const defineAspect = (advice) => weaver.defineAspect({ ...advice, after: () => seen.push("added") });
       const Watch = defineAspect({ before() {} });
       /** @Watch */ function go() {} go();`,
      { aspects: ["Watch"] },
    );
    expect(seen).toEqual(["added"]);
  });
});

test("options may name local variables, and what is declared later", () => {
  const { seen } = sameFile(
    NAMES,
    `const make = (tag) => { class A { @Watch({ tag }) go() {} } return new A(); };
     class B { @Watch({ tag: Tag.Late }) go() {} }
     enum Tag { Late = "late" }
     for (const each of [make("a"), make("b"), new B()]) each.go();`,
  );
  expect(seen).toEqual(["a", "b", "late"]);
});

test("a member's annotation beats its class's, and one aspect may stand twice", () => {
  const { seen } = sameFile(
    NAMES,
    `@Watch({ tag: "class" }) class A { one() {} @Watch({ tag: "a" }) @Watch({ tag: "b" }) two() {} }
     new A().one(); new A().two();`,
  );
  expect(seen).toEqual(["class", "a", "b"]);
});

describe.each([
  [
    "in place",
    `before: (call) => void seen.push("> " + call.options), after: (call) => void seen.push("< " + call.options)`,
  ],
  [
    "in a closure",
    `before: (call) => void seen.push("> " + call.options), after: (call) => void seen.push("< " + call.options),
     around: (call) => call.proceed()`,
  ],
])("woven %s, aspects", (_name, advice) => {
  test.each(["", "async"])("nest in source order beside log annotations (%s)", async (kind) => {
    const { A, seen } = sameFile(
      advice,
      `import { LogEnteringAndExiting } from "log-weaver";
       @Watch("class") export class B {}
       export class A {
         @Watch("outer") @LogEnteringAndExiting("x") @Watch("inner")
         ${kind} go(x) { seen.push("body"); if (!x) throw new Error("no"); return x; }
       }`,
    );
    collect({ sinks: [({ event, result }) => void seen.push(`${event} ${result ?? ""}`.trim())] });
    const order = (end) => ["> outer", "entering", "> inner", "body", "< inner", end, "< outer"];
    expect([await new A().go(7), seen.splice(0)]).toEqual([7, order("exiting 7")]);
    await expect(async () => new A().go(0)).rejects.toThrow("no");
    expect(seen).toEqual(order("throwing"));
  });

  test("keep the trace and the call tree, and leak neither", async () => {
    const { A, leaf } = sameFile(
      `${advice}, async before() { await null; leaf(); }`,
      `import { LogEnteringAndExiting, Trace } from "log-weaver";
       /** @LogEntering */ export function leaf() {}
       export class A { @LogEnteringAndExiting @Watch @Trace async go() { await null; leaf(); } }`,
      { callTree: true },
    );
    const records = collect();
    const going = new A().go();
    leaf();
    await going;
    const [{ callId, traceId }] = records;
    expect(traceId).toMatch(/^[0-9a-f]{32}$/);
    expect(records.map((record) => [record.method, record.parentId, record.traceId])).toEqual([
      ["go", undefined, traceId],
      ["leaf", undefined, undefined],
      ["leaf", callId, traceId],
      ["leaf", callId, traceId],
      ["go", undefined, traceId],
    ]);
  });
});

test("inner aspects and logs see the arguments that an outer one passed on", () => {
  const { go, arrow, seen } = sameFile(
    "around(call) { seen.push(call.args[0]); return call.proceed([call.args[0] + 1]); }",
    `/** @Watch @LogEntering("x") @Watch */ export function go(x) { return x; }
     /** @Watch @LogEntering("x") @Watch */ export const arrow = (x) => x;`,
  );
  const records = collect();
  expect([go(1), arrow(1), seen]).toEqual([3, 3, [1, 2, 1, 2]]);
  expect(records.map(({ args }) => args)).toEqual([{ x: 2 }, { x: 2 }]);
});

describe("an aspect is never dropped by accident", () => {
  const SOURCE = `import { NoLog } from "log-weaver";
    @Watch class A { @NoLog one() {} } @NoLog class B { two() {} }
    new A().one(); new B().two();`;
  test.each([{}, { enabled: false }, { minLevel: "off" }, { defaults: { enabled: false } }])(
    "by NoLog or %j",
    (options) => {
      const weave = [{ match: "B.*", annotation: "Watch" }];
      expect(forms.imported(NAMES, SOURCE, { weave, ...options }).seen).toEqual(["one", "two"]);
    },
  );

  describe.each(["2023-11", "legacy"])("under %s decorators", (version) => {
    test.each(["class A { @Watch go() {} }", "class A { @Watch({}) go() {} }", "@Watch class A {}"])(
      "%s fails when it was not woven",
      (source) => {
        const babel = { plugins: [["@babel/plugin-proposal-decorators", { version }]] };
        expect(() => sameFile(NAMES, source, { aspects: [] }, babel)).toThrow("used without being woven");
      },
    );
  });

  test("when the name holds something else", () => {
    const { go } = load("const Watch = () => {};\n/** @Watch */ export function go() {}", { aspects: ["Watch"] });
    expect(go).toThrow("the aspect on go was not made by defineAspect");
  });
});

test("switched off, an aspect leaves the output of the unannotated source", () => {
  const source = (on) => `${on(`import { Watch } from "./aspects.js";`)}
    ${on("@Watch")} export class A { ${on("@Watch({ n: 1 })")} go({ a }) { return a; } other() {} }
    ${on("/** @Watch */")} export const arrow = ({ a }) => a;`;
  const options = { aspects: [{ name: "Watch", enabled: false }], weave: [{ annotation: "Watch" }] };
  for (const babel of [{}, { filename: "orders.js", presets: [] }]) {
    expect(compile(source(String), options, babel)).toBe(
      compile(
        source(() => ""),
        null,
        babel,
      ),
    );
  }
});

test("weaving the output again changes nothing", () => {
  const options = { aspects: [{ name: "Watch", from: "aspects" }], weave: [{ annotation: "Watch" }] };
  for (const source of ["export function go({ a }) {}", "export class A { /** @Watch */ go = (a) => a; }"]) {
    const once = compile(source, options);
    expect(once).toContain("aspectSite");
    expect(compile(once, options)).toBe(once);
  }
});

describe("validate", () => {
  const SOURCE = `import { Watch } from "./aspects.js";\nclass A {\n  @Watch({ n: 1 }) static async go(a, { b }) {}\n}`;
  const check = (validate) => compile(SOURCE, { aspects: [{ name: "Watch", validate }] });

  test("is told of the target", () => {
    const targets = [];
    check((target) => void targets.push(target));
    const names = { className: "A", method: "go", kind: "method", params: ["a", "b"] };
    expect(targets).toEqual([{ ...names, async: true, generator: false, static: true, options: { n: 1 } }]);
  });

  test.each([
    [() => "Not here.", "Not here."],
    [() => JSON.parse("{"), "JSON"],
    [() => false, "Its validate function refuses it."],
    [async () => true, "Make it synchronous."],
  ])("rejects with a code frame: %s", (validate, message) => {
    expect(() => check(validate)).toThrow(new RegExp(`@Watch cannot be used on go:.*${message}[^]*> 3 \\|`));
  });
});

test.each(["/** @Watch */ function* steps() {}", "class A { /** @Watch */ constructor() {} }"])(
  "around from another file is refused on %s",
  (source) => {
    const babel = project({ "aspects.ts": "export const Watch = defineAspect({ around() {} });" });
    const importing = `import { Watch } from "./aspects.js";\n${source}`;
    expect(() => compile(importing, { aspects: ["Watch"] }, babel)).toThrow("has around advice, which cannot");
    expect(() => compile(source, { aspects: [{ name: "Watch", from: "./aspects.js" }] }, babel)).toThrow("has around");
  },
);
