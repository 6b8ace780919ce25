import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { logLines, sandbox, succeed } from "../sandbox.js";
import { example, npmRun } from "./example.js";
import { SHAPES } from "./shapes.js";

function report(folder, name, file) {
  return JSON.parse(readFileSync(join(folder, `coverage/coverage-${name}.json`), "utf8"))[join(folder, file)];
}

function coverageOf(folder, file) {
  const { statements, branches, functions } = report(folder, "summary", file);
  return { statements, branches, functions };
}

test.each(["vitest", "jest"])("under %s, woven code logs and is fully covered", async (runner) => {
  const folder = await example(runner);
  await succeed(folder, npmRun("test"));
  expect(coverageOf(folder, "src/orders.ts")).toMatchObject({
    statements: { pct: 100 },
    branches: { total: 2, pct: 100 },
    functions: { total: 3, pct: 100 },
  });
});

const CONFIGS = {
  vitest: (options) => ({
    "vitest.config.mjs": `import weaver from "log-weaver/vite";
      export default {
        plugins: [weaver(${JSON.stringify(options)})],
        test: { globals: true, disableConsoleIntercept: true, coverage: { provider: "istanbul", reporter: ["json-summary", "json"] } },
      };`,
  }),
  jest: (options) => ({
    "jest.config.json": '{ "coverageReporters": ["json-summary", "json"] }',
    "babel.config.json": JSON.stringify({
      presets: [["@babel/preset-env", { targets: { node: "current" } }], "@babel/preset-typescript"],
      plugins: [["log-weaver/babel", options]],
    }),
  }),
};

test.each(["vitest", "jest"])("under %s, weaving adds nothing uncovered and hides nothing", async (runner) => {
  const installed = await example(runner);
  async function measure(options, level) {
    const folder = sandbox({
      ...SHAPES,
      ...CONFIGS[runner](options),
      "package.json": readFileSync(join(installed, "package.json")),
    });
    symlinkSync(join(installed, "node_modules"), join(folder, "node_modules"), "junction");
    const output = await succeed(folder, npmRun("test"), { LOG_WEAVER: level });
    expect(logLines(output.replace(/^ +/gm, "")).length > 0).toBe(level !== "off");
    const { statements, ...others } = coverageOf(folder, "shapes.ts");
    // Vitest instruments printed code, where a hint on an injected `try` would hide the body too. So its total grows.
    const total = runner === "jest" ? statements.total : undefined;
    const { s: counts, statementMap } = report(folder, "final", "shapes.ts");
    const missed = Object.keys(counts)
      .filter((key) => !counts[key])
      .map((key) => statementMap[key].start.line);
    return { ...others, total, missedLines: new Set(missed) };
  }
  const weave = (...annotations) => annotations.map((annotation) => ({ files: "shapes.ts", annotation }));
  const plain = await measure({}, "off");
  expect(plain.missedLines.size).toBe(1);
  expect(await measure({ weave: weave('LogEnteringAndExiting("*")') }, "off")).toEqual(plain);
  expect(await measure({ weave: weave('LogExiting("*")', "LogThrowing", "Trace"), callTree: true }, "debug")).toEqual(
    plain,
  );
});
