import { setLevel } from "log-weaver";
import { describe, expect, test } from "vitest";
import { collect, lines, load } from "../../weave.js";
import { compare, outcomeOf } from "../compare.js";

const PRELUDE = `const fail = (text) => { throw new Error(text); };
  const closing = (onClose) => ({ [Symbol.iterator]: () => ({ next: () => ({ value: 1 }), return: () => (onClose(), {}) }) });
  const resource = (dispose) => ({ [Symbol.dispose]: dispose });`;

/** Node 20 cannot run `using`. */
const babel = { plugins: ["@babel/plugin-transform-explicit-resource-management"] };

const sourceOf = (head, body) => `${PRELUDE}\n// @LogEnteringAndExiting\nexport ${head} go() { ${body} }`;

describe.each(["function", "async function"])("%s ends once, as its caller sees it", (head) => {
  test.each([
    ["with no return", "", "< go"],
    ["at a bare return", "if (true) return; return 1;", "< go"],
    [
      "in a switch",
      "switch (2) { case 1: return fail(); case 2: const two = 2; return two; default: return 3; }",
      "< go 2",
    ],
    ["after a switch that is broken out of", "switch (1) { case 1: if (go) break; default: return 3; }", "< go"],
    ["after a switch with no default", "switch (2) { case 1: return 1; }", "< go"],
    ["after an endless loop that is broken out of", "while (true) { try { break; } catch {} }", "< go"],
    ["after a labelled break", "outer: for (;;) for (;;) break outer;", "< go"],
    ["when the returned expression throws", 'return fail("late");', "! go late"],
    ["when its own catch recovers", 'try { return fail("first"); } catch { return 2; }', "< go 2"],
    ["when finally replaces the result", "try { return 1; } finally { return 2; }", "< go 2"],
    ["when finally returns nothing", "try { return 1; } finally { return; }", "< go"],
    ["when finally swallows an error", "try { fail(); } finally { return 2; }", "< go 2"],
    ["when finally throws", 'try { return 1; } finally { fail("last"); }', "! go last"],
    ["when finally cancels the return", "done: try { return 1; } finally { break done; }", "< go"],
    [
      "when finally cancels its own return",
      "try { return 1; } finally { a: try { return 2; } finally { break a; } }",
      "< go 1",
    ],
    ["when closing an iterator throws", 'for (const n of closing(() => fail("close"))) return n;', "! go close"],
    ["when that error is caught", "try { for (const n of closing(fail)) return n; } catch {}", "< go"],
    ["when disposal throws", 'using file = resource(() => fail("dispose")); return 1;', "! go dispose"],
    [
      "when disposal throws in a loop's head",
      'for (using file = resource(() => fail("head")); ; ) return 1;',
      "! go head",
    ],
    [
      "when disposal cancels a return in finally",
      "try { return 1; } finally { try { using file = resource(fail); return 2; } catch {} }",
      "< go 1",
    ],
    [
      "with a value that finally changes",
      "const list = []; try { return list; } finally { list.push(1); }",
      "< go [1]",
    ],
    ["when it throws what is no error", "throw null;", "! go null"],
  ])("%s", async (_when, body, end) => {
    expect((await compare(sourceOf(head, body), ({ go }) => go(), {}, babel)).lines).toEqual(["> go", end]);
  });
});

describe.each(["function*", "async function*"])("%s", (head) => {
  test.each([
    ["is not entered before its first step", "yield 1;", ["return"], []],
    ["has not ended while it waits", "yield 1;", ["next"], ["> go"]],
    ["ends with its result", "yield 1; return 2;", ["next", "next", "next"], ["> go", "< go 2"]],
    ["ends when it is closed", "yield 1; return 2;", ["next", "return"], ["> go", "< go"]],
    ["ends when an error is thrown in", "yield 1;", ["next", "throw"], ["> go", '! go "thrown"']],
    [
      "may refuse to close",
      "try { yield 1; } finally { yield 2; return 3; }",
      ["next", "return", "next"],
      ["> go", "< go 3"],
    ],
    [
      "forgets a result that waits in finally",
      "try { return 1; } finally { yield 2; }",
      ["next", "return"],
      ["> go", "< go"],
    ],
    [
      "keeps a result that waits in finally",
      "try { return 1; } finally { yield 2; }",
      ["next", "next"],
      ["> go", "< go 1"],
    ],
    [
      "forgets a result that an error cancelled",
      "try { for (const n of closing(fail)) return n; } catch {} yield 2;",
      ["next", "return"],
      ["> go", "< go"],
    ],
  ])("%s", async (_what, body, steps, expected) => {
    const drive = async ({ go }) => {
      const generator = go();
      const outcomes = [];
      for (const step of steps)
        outcomes.push(await outcomeOf(() => generator[step](step === "throw" ? "thrown" : undefined)));
      return outcomes;
    };
    expect((await compare(sourceOf(head, body), drive)).lines).toEqual(expected);
  });
});

test("the exit is logged after the function's own clean-up", () => {
  const records = collect();
  load(
    `// @LogEntering\nconst close = () => {};\n// @LogExiting\nexport function go() { try { return 1; } finally { close(); } }`,
  ).go();
  expect(lines(records)).toEqual(["> close", "< go 1"]);
});

test.each([
  ["debug", "off", ["> go", "< go"]],
  ["off", "debug", []],
])("a level that goes from %s to %s during a call leaves no record without its pair", (before, after, expected) => {
  const records = collect({ level: before });
  load("// @LogEnteringAndExiting\nexport const go = (run) => void run();").go(() => setLevel(after));
  expect(lines(records)).toEqual(expected);
});

test("recursion keeps each call's result", async () => {
  const { lines } = await compare(
    '// @LogExiting("n")\nexport function go(n) { try { return n; } finally { if (n) go(n - 1); } }',
    ({ go }) => go(2),
  );
  expect(lines).toEqual(["< go 0", "< go 1", "< go 2"]);
});
