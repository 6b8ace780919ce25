import { expect, test } from "vitest";
import { collect, compile, lines, load } from "../../weave.js";

function logOf(source) {
  const records = collect();
  load(source).go(1, 2);
  return lines(records);
}

const GO = "export function go(a, b) {}";

test.each([
  ["a line comment", '// @LogEntering("a")'],
  ["a line comment with no space", '//@LogEntering("a")'],
  ["a doc comment", '/** @LogEntering("a") */'],
  [
    "a doc comment among prose and tags",
    '/**\n * Goes.\n * @param a The first.\n * @LogEntering("a")\n * @returns\n */',
  ],
  ["arguments over several lines", '/**\n * @LogEntering({\n *   value: ["a"],\n * })\n */'],
  ["a parenthesis in a string", '/** @LogEntering("a", { message: "done :)" }) */'],
  ["a comment above other comments", '// @LogEntering("a")\n// eslint-disable-next-line\n/** Goes. */'],
  ["a remark after a dash", '// @LogEntering("a") - for support'],
  ["a constant", 'const FIRST = "a";\n// @LogEntering(FIRST)'],
])("reads %s, with either line ending", (_what, comment) => {
  for (const ending of ["\n", "\r\n"]) {
    const source = `${comment}\n${GO}`.replaceAll("\n", ending);
    expect(logOf(source)).toEqual(['> go {"a":1}']);
    expect(compile(source)).not.toContain("@LogEntering");
  }
});

test.each([
  ["on one line", "/** @LogEntering @LogExiting */"],
  ["on two lines", "/**\r\n * @LogEntering\r\n * @LogExiting\r\n */"],
  ["before a double star", "/** @LogEntering **/\n/** @LogExiting **/"],
  ["after a byte order mark", "\uFEFF// @LogEntering\n// @LogExiting"],
])("reads two bare annotations %s", (_where, comment) => {
  expect(logOf(`${comment}\n${GO}`)).toEqual(["> go", "< go"]);
});

test.each([
  ["prose", "// Use @LogEntering to see this."],
  ["a fenced example", "/**\n * ```\n * @LogEntering\n * ```\n */"],
  ["code that is switched off", "/*\n@LogEntering\nold() {}\n*/"],
  ["a package's name", "// @trace/core does this too"],
  ["other tags", "/** @log @track @logger @deprecated */"],
])("leaves %s alone", (_what, comment) => {
  expect(compile(`${comment}\n${GO}`)).toBe(compile(`${comment}\n${GO}`, null));
});

test.each([
  ["after export", "export /** @LogEntering */ function go() {}"],
  ["on the second declarator", "export const a = () => {}, /** @LogEntering */ go = () => a();"],
  ["before a return", "const make = () => {\n// @LogEntering\nreturn function go() {}; };\nexport const go = make();"],
  ["on a class", "// @LogEntering\nexport class A { static go() {} }\nexport const { go } = A;"],
  ["on a class expression", "// @LogEntering\nconst A = class { static go() {} };\nexport const { go } = A;"],
  ["in a namespace", "namespace A {\n// @LogEntering\nexport function go() {} }\nexport const { go } = A;"],
  ["on the implementation of overloads", "export function go(a: 1): void;\n// @LogEntering\nexport function go() {}"],
  ["after an opening parenthesis", "export const go = Object( // @LogEntering\nfunction go() {});"],
])("reads a comment %s", (_where, source) => {
  expect(logOf(source)).toEqual(["> go"]);
});

test.each([
  "(/** @LogValue */ a: number, b: number) => {}",
  "async (/** @LogValue */ /* first */ a?: number) => {}",
  "<T,>(\n// @LogValue \na: T,\nb: T): void => {}",
  "(/** @LogValue */ a: number = 0) => {}",
  "function (this: Shop, /** @LogValue */ a: number) {}",
])("reads the comment on a parameter of %j", (fn) => {
  expect(logOf(`// @LogEntering\nexport const go = ${fn};`)).toEqual(['> go {"a":1}']);
});

test("keeps the rest of the comment", () => {
  const source = `/**\n * Goes.\n * @LogEntering\n * @param a The first.\n */\n${GO}`;
  expect(compile(source)).toContain("/**\n * Goes.\n * @param a The first.\n */\nexport function go");
});

test("a doc comment above the annotation stays on its function", () => {
  expect(compile(`/** Goes. */\n// @LogEntering\n${GO}`)).toContain("/** Goes. */\nexport function go");
});

test("a comment does not reach the functions inside its target", () => {
  expect(logOf("// @LogEntering\nexport function go() { [1].map(() => {}); }")).toEqual(["> go"]);
});
