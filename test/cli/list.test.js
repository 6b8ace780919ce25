import { expect, test } from "vitest";
import { cli, exec, sandbox, succeed } from "../hosts/sandbox.js";

const GO = '/** @LogEntering("n") */\nfunction go(n) {}\n';
const listed = async (root, ...paths) => JSON.parse(await succeed(root, cli("list", "--json", ...paths)));

test("gives each function's name, place, events, level and values", async () => {
  const root = sandbox({
    "src/orders.ts": `import { LogExiting } from "log-weaver";\nclass Orders {\n  @LogExiting("id", "this", { level: "info" }) place(id: string) {}\n}`,
    "node_modules/p/a.js": GO,
    ".cache/a.js": GO,
  });
  expect(await succeed(root, cli("list"))).toBe("Orders.place  src/orders.ts:3  exiting,throwing  info  id, this\n");
  expect(await listed(root)).toMatchObject([
    {
      name: "Orders.place",
      file: "src/orders.ts",
      line: 3,
      annotations: [{ events: ["exiting", "throwing"], level: "info", values: ["id", "this"] }],
    },
  ]);
});

test("reads files however they are named and saved", async () => {
  const files = {
    ...Object.fromEntries(
      ["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts"].map((extension) => [`a.${extension}`, GO]),
    ),
    "bom.ts": `\ufeff${GO}`,
    "crlf.ts": GO.replaceAll("\n", "\r\n"),
    "shebang.ts": `\ufeff#!/usr/bin/env node\n${GO}`,
    "utf16.ts": Buffer.from(`\ufeff${GO}`, "utf16le"),
    "my (app)/[id]/注文 é.ts": GO,
  };
  const root = sandbox(files);
  expect((await listed(root)).map(({ file }) => file)).toEqual(Object.keys(files).sort());
  expect(await listed(root, "my (app)/[id]", "my (app)\\[id]\\注文 é.ts")).toHaveLength(1);
  expect(await listed(root, "my \\(app\\)/\\[id\\]/*.ts")).toHaveLength(1);
  expect(await listed(root, ".\\*.m?s")).toHaveLength(2);
});

test("reports every compile error, lists the rest, and fails", async () => {
  const root = sandbox({
    "a.ts": GO.replace('"n"', '"m"'),
    "b.ts": GO,
    "c.ts": GO.replace("LogEntering", "LogEnterng"),
  });
  const { code, stdout, stderr } = await exec(root, cli("list"));
  expect(code).toBe(1);
  expect(stdout).toMatch(/^go +b\.ts:/);
  expect(stderr.match(/^log-weaver: \S+?:1:/gm)).toEqual(["log-weaver: a.ts:1:", "log-weaver: c.ts:1:"]);
});

test("uses each package's own config", async () => {
  const rule = JSON.stringify({ weave: [{ files: "src\\**", annotation: "LogThrowing" }] });
  const root = sandbox({
    "a/log-weaver.config.json": rule,
    "a/src/x.ts": "function x() {}",
    "b/src/y.ts": "function y() {}",
  });
  expect(await listed(root)).toMatchObject([{ name: "x", file: "a/src/x.ts" }]);
});
