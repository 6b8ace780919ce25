import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import manifest from "../../../package.json";
import { install } from "../../../scripts/install.js";
import { CHECKOUT, logLines, node, sandbox, succeed } from "../sandbox.js";

const ENTRIES = Object.keys(manifest.exports)
  .filter((path) => !["./package.json", "./register", "./otel"].includes(path))
  .map((path) => `log-weaver${path.slice(1)}`);
const PLUGINS = ["babel", "vite", "rollup", "esbuild", "webpack", "rspack", "loader"].map(
  (name) => `log-weaver/${name}`,
);

const CLASS = 'class Orders { @LogEntering("id") place(id) {} }\nnew Orders().place(7);\n';
const FILES = {
  "package.json": "{}",
  "babel.config.json": '{ "plugins": ["log-weaver/babel"] }',
  // Each turns logging on through the other format's copy of the runtime.
  "src/app.mjs": `import { createRequire } from "node:module"; import { LogEntering } from "log-weaver";
    createRequire(import.meta.url)("log-weaver").setLevel("debug");\n${CLASS}`,
  "src/app.cjs": `const { LogEntering } = require("log-weaver");
    import("log-weaver").then(({ setLevel }) => { setLevel("debug");\n${CLASS}});`,
  "build.cjs": `for (const name of ["app.mjs", "app.cjs"])
    require("fs").writeFileSync(name, require("@babel/core").transformFileSync("src/" + name).code);`,
  "types.cts": `import plugin = require("log-weaver/babel"); import type { PluginOptions } from "log-weaver/babel";
    import weaver = require("log-weaver/webpack"); import { defineConfig } from "log-weaver/config";
    const options: PluginOptions = { enabled: true };
    [plugin.length, weaver(options)];
    // @ts-expect-error
    defineConfig({ minLevel: "loud" });`,
  "types.mts": `import plugin, { type PluginOptions } from "log-weaver/babel"; import weaver from "log-weaver/esbuild";
    const options: PluginOptions = { enabled: true };
    [plugin.length, weaver(options).setup];`,
  "entries.mjs": `import assert from "node:assert"; import { createRequire } from "node:module";
    for (const name of ${JSON.stringify(ENTRIES)}) {
      const [imported, required] = [await import(name), createRequire(import.meta.url)(name)];
      if (${JSON.stringify(PLUGINS)}.includes(name)) assert.deepEqual([typeof imported.default, typeof required], ["function", "function"], name);
      else assert.deepEqual(Object.keys(required).sort(), Object.keys(imported), name);
    }`,
};

async function expectInstalls(specifier) {
  const folder = sandbox(FILES);
  await install(folder, ["install", specifier]);
  await succeed(folder, node("entries.mjs"));
  const tsc = join(CHECKOUT, "node_modules/typescript/bin/tsc");
  await succeed(folder, node(tsc, "--noEmit", "--strict", "--module", "nodenext", "types.cts", "types.mts"));
  await succeed(folder, node("build.cjs"));
  const commands = ["app.mjs", "app.cjs"].flatMap((name) => [
    node(name),
    node("--import", "log-weaver/register", `src/${name}`),
    ["node_modules/.bin/log-weaver", "run", `src/${name}`],
  ]);
  for (const command of commands)
    expect(logLines(await succeed(folder, command))).toEqual(["entering Orders.place id=7"]);
}

test("the package works from ESM and CommonJS, installed from npm pack", async () => {
  const folder = sandbox({});
  await succeed(CHECKOUT, ["npm", "pack", "--pack-destination", folder]);
  await expectInstalls(join(folder, `${manifest.name}-${manifest.version}.tgz`));
});

test("the package works from ESM and CommonJS, installed from a git URL", async () => {
  // A repository of its own, so that changes that are not yet committed are tested too.
  const repository = sandbox({});
  const listed = await succeed(CHECKOUT, ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const path of listed.split("\0")) {
    if (path && existsSync(join(CHECKOUT, path))) cpSync(join(CHECKOUT, path), join(repository, path));
  }
  const git = (...args) =>
    succeed(repository, ["git", "-c", "user.name=Test", "-c", "user.email=test@example.com", ...args]);
  await git("init");
  await git("add", ".");
  await git("commit", "--no-gpg-sign", "--message", "All");
  await expectInstalls(`git+${pathToFileURL(repository)}`);
});
