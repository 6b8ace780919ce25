import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { logLines, node, start, succeed } from "../sandbox.js";
import { consoleOf } from "./browser.js";
import { example, expectOrdersOutput, npmRun, ORDERS_LOG } from "./example.js";

const BY_RULE = ['entering Stock.has item="tea"'];

test.each(["rollup", "esbuild", "webpack", "rspack"])(
  "a build by %s logs, and maps a throw to its line",
  async (bundler) => {
    const folder = await example("bundlers");
    await succeed(folder, npmRun(bundler));
    const bundle = `dist/${bundler}/main.js`;
    expectOrdersOutput(await succeed(folder, node("--enable-source-maps", bundle)), BY_RULE);
    const isMinified = !readFileSync(join(folder, bundle), "utf8").includes("class Orders");
    expect(isMinified).toBe(bundler !== "rollup");
  },
);

test.each(["dev", "preview"])("a page from vite %s logs in Chromium", async (command) => {
  const folder = await example("bundlers");
  if (command === "preview") await succeed(folder, npmRun("vite"));
  const server = start(folder, node("node_modules/vite/bin/vite.js", command, "--host", "127.0.0.1"), {
    NO_COLOR: "1",
  });
  const [url] = await server.printed(/http:\/\/127\.0\.0\.1:\d+\//);
  expect(logLines(await consoleOf(url, /"RangeError: order/))).toEqual([...BY_RULE, ...ORDERS_LOG]);
});
