import { execFile } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { compile, root, scratchFolder } from "../weave.js";

test.each(["aspects.md", "testing.md"])("each snippet in docs/%s prints what its comments say", async (page) => {
  const text = readFileSync(join(root, "docs", page), "utf8");
  const snippets = Array.from(text.matchAll(/^```ts\n([^]*?)^```/gm), ([, code]) => code);
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  snippets.forEach((code, index) =>
    writeFileSync(join(folder, `${index}.js`), compile(code, { aspects: ["RequireRole", "Trimmed", "Once"] })),
  );
  writeFileSync(join(folder, "all.js"), snippets.map((_code, index) => `await import("./${index}.js");`).join("\n"));

  const { stdout } = await promisify(execFile)(process.execPath, [join(folder, "all.js")], { env: {} });
  const expected = Array.from(snippets.join("").matchAll(/console\.log.*; \/\/ (.*)/g), ([, line]) => line);
  expect(stdout.trim().split("\n")).toEqual(expected);
});
