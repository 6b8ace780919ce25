import { describe, expect, test } from "vitest";
import { collect, compile, lines, loadFiles } from "../../weave.js";
import { compare, everything, outcomeOf } from "../compare.js";

const presetEnv = (targets) => ({
  filename: "src/orders.cjs",
  presets: [["@babel/preset-env", { targets, modules: "commonjs" }]],
});

describe("a file that is no ES module gets require", () => {
  test.each([
    ["a .cjs file", "src/a.cjs", "// @LogEntering\nthis.go = function go() {};", { sourceType: "script" }],
    ["a .cjs file that Babel takes for a module", "src/a.cjs", "// @LogEntering\nexports.go = () => {};"],
    ["a .js file with module.exports", "src/a.js", "module.exports = { /** @LogEntering */ go() {} };"],
    ["a script", "src/a.js", "// @LogEntering\nthis.go = () => {};", { sourceType: "script" }],
    [
      "a required decorator",
      "src/a.cjs",
      'const { LogEntering } = require("log-weaver"); module.exports = class { @LogEntering static go() {} };',
    ],
    [
      "a .cts file with import = and export =",
      "src/a.cts",
      'import log = require("log-weaver"); class A { @log.LogEntering static go(): void {} } export = A;',
    ],
    [
      "a .cts file with import and export",
      "src/a.cts",
      'import { LogEntering } from "log-weaver"; class A { @LogEntering static go() {} } export const { go } = A;',
    ],
  ])("%s", (_what, filename, source, babel) => {
    const records = collect();
    loadFiles({ "a.cjs": compile(source, {}, { filename, ...babel }) }).go();
    expect(lines(records)).toEqual(["> go"]);
  });
});

test.each(["await 0", "import.meta.url"])("a file with %s gets import, though it mentions module", (expression) => {
  const source = `${expression};\n// @LogEntering\nconst go = () => typeof module;`;
  expect(compile(source, {}, { filename: "src/a.js" })).toMatch(/^import /);
});

test("a shebang, directives and the comments that belong to the file stay on top", () => {
  const top = '#!/usr/bin/env node\n"use client";\n\n// @ts-nocheck\n';
  expect(compile(`${top}// @LogEntering\nexport function go() {}`)).toContain(`${top}import { getLogger`);
});

test("a file whose only import is stripped stays a module", () => {
  const source = 'import { LogEntering } from "log-weaver"; class A { @LogEntering go() {} }';
  expect(compile(source, { enabled: false })).toMatch(/export \{\};$/);
});

test("classes and methods of one name, or of names that are no identifiers, get their own sites", async () => {
  const { records } = await compare(
    `const a = () => { class Shop { go() {} static go() {} "1 ü"() {} 送る() {} } return Shop; };
    const b = () => class Shop {
      go() {} };
    export const run = () => [new (a())().go(), a().go(), new (b())().go(), new (a())()["1 ü"](), new (a())().送る()];`,
    ({ run }) => run(),
    { weave: [{ match: "Shop.*", annotation: "LogEntering" }] },
  );
  expect(records.map(({ method, line }) => `${method}:${line}`)).toEqual(["go:1", "go:1", "go:3", "1 ü:1", "送る:1"]);
});

describe.each([
  ["ES modules", "js", {}],
  ["CommonJS", "cjs", presetEnv({ node: 20 })],
])("an import cycle between %s", (_format, extension, babel) => {
  test.each(["LogEnteringAndExiting", "LogThrowing"])(
    "can call a function with %s before its module has run",
    (name) => {
      const records = collect();
      const options = everything(name, { callTree: true });
      const { early, late } = loadFiles({
        [`a.${extension}`]: compile(
          `export { early } from "./b.${extension}";
        export function check(n) { return [n].map((m) => { if (m) throw m; })[0]; }
        export default function () { return 1; }
        export const late = () => { try { check(2); } catch (error) { return error; } };`,
          options,
          babel,
        ),
        [`b.${extension}`]: compile(
          `import one, { check } from "./a.${extension}";
        export let early; try { check(one()); } catch (error) { early = error; }`,
          options,
          babel,
        ),
      });
      expect([early, records]).toEqual([1, []]);
      expect(late()).toBe(2);
      expect(lines(records)).toContain("! check 2");
    },
  );
});

test.each([false, true])("the output survives preset-env to ES5 and CommonJS, with callTree %s", async (callTree) => {
  const { value, lines } = await compare(
    `class Base { constructor(id) { this.id = id; } name() { return "base"; } }
    export class Shop extends Base {
      #stock = 2;
      constructor(id) { super(id); }
      name = () => super.name() + this.#stock;
      *items() { for (const item of [1, 2, 3]) { const later = () => item; if (later() > 1) return item; yield item; } }
      async *pages() { try { yield 1; return Promise.resolve(2); } finally { this.#stock--; } }
      async total({ tax } = { tax: 1 }, ...rest) { for await (const page of this.pages()) tax += page; return sum(); function sum() { return Promise.resolve(tax + rest.length); } }
      async fail() { try { return Promise.reject(new Error("no")); } catch { return "caught"; } }
    }`,
    async ({ Shop }) => {
      const shop = new Shop(7);
      return [shop.id, [...shop.items()], await shop.total(), shop.name(), await outcomeOf(() => shop.fail())];
    },
    { weave: [{ match: "Shop.*", annotation: "LogExiting" }], callTree },
    presetEnv({ ie: 11 }),
  );
  expect(value).toEqual([7, [1], 2, "base1", { error: "Error: no" }]);
  expect(lines).toEqual([
    "< constructor",
    "< items 2",
    expect.stringMatching(/^< pages/),
    "< total 2",
    '< name "base1"',
    "! fail no",
  ]);
});
