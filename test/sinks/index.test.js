import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";

test("the sinks bundle for a browser, and write to its console", () => {
  const contents = `
    import { configure, getLogger } from "log-weaver";
    import { jsonSink, treeSink } from "log-weaver/sinks";
    configure({ sinks: [jsonSink(), treeSink()] });
    getLogger("A").method("go", { file: "a.js", line: 1, level: "info", events: ["exiting"] }).entering().exiting(1);`;
  const stdin = { contents, resolveDir: import.meta.dirname };
  const [bundle] = buildSync({ stdin, bundle: true, platform: "browser", write: false }).outputFiles;
  const printed = [];
  runInNewContext(bundle.text, { performance, console: { log: (text) => printed.push(text) } });
  expect(JSON.parse(printed[0])).toMatchObject({ method: "go", result: 1 });
  expect(printed[1]).toMatch(/call tree\n.*A\.go$/);
});
