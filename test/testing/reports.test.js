// Failing tests are run by the real runners, and their reports read.
import { join } from "node:path";
import { expect, test } from "vitest";
import { CHECKOUT, exec, node, sandbox } from "../hosts/sandbox.js";
import { compile } from "../weave.js";

const CART = compile(`/** @LogEnteringAndExiting("*") */
  export class Cart { total(count) { return count * this.price(count); } price(count) { return count < 10 ? 5 : 4; } }`);

const tests = (runner, check) => `import { test } from "${runner}";
  ${check}
  import fc from "fast-check";
  import { recordCalls } from "log-weaver/testing";
  import { Cart } from "./cart.js";
  test("example", () => recordCalls(() => equal(new Cart().total(12), 60)));
  test("property", () =>
    fc.assert(fc.asyncProperty(fc.integer({ min: 0, max: 1e6 }), async (count) => {
      await recordCalls(() => equal(new Cart().total(count), count * 5));
    })));
  test("no error", () => recordCalls(() => { new Cart().total(3); throw "text"; }));`;

test.each([
  [
    "Vitest",
    tests("vitest", `import { expect } from "vitest"; const equal = (a, b) => expect(a).toBe(b);`),
    [join(CHECKOUT, "node_modules/vitest/vitest.mjs"), "run"],
  ],
  ["node:test", tests("node:test", `import { equal } from "node:assert/strict";`), ["--test", "--test-reporter=spec"]],
])("%s reports the history of a failed test and of a shrunk case", async (_runner, source, command) => {
  const files = { "package.json": '{ "type": "module" }', "cart.js": CART, "cart.test.js": source };
  const folder = sandbox(files, ["log-weaver", "vitest", "fast-check"]);
  const { code, stdout, stderr } = await exec(folder, node(...command), { NO_COLOR: "1" });
  const report = stdout + stderr;
  expect(code).toBe(1);
  expect(report).toContain("Counterexample: [10]");
  expect(report).toMatch(/\| {3}exiting {2}Cart.price count=10 result=4/);
  const counts = Array.from(report.matchAll(/\| entering Cart.total count=(\d+)/g), ([, count]) => Number(count));
  expect(new Set(counts)).toEqual(new Set([12, 10, 3]));
});
