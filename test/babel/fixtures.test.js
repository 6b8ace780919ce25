// To pin a fixture anew, delete its output.js or error.txt and run this file.
import { pluginTester } from "babel-plugin-tester/pure";
import plugin from "log-weaver/babel";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { root } from "../weave.js";

const babelOptions = { cwd: root, presets: ["@babel/preset-typescript"], highlightCode: false };

for (const topic of ["annotations", "exits", "frames", "modules", "promises", "scopes"]) {
  const fixtures = join(root, "fixtures", topic);
  pluginTester({ plugin, title: topic, babelOptions, fixtures, fixtureOutputExt: ".js" });
}

function errorFixture(title) {
  const [code, options, pinned] = ["code.ts", "options.json", "error.txt"].map((name) =>
    join(root, "fixtures/errors", title, name),
  );
  return {
    title,
    codeFixture: code,
    ...(existsSync(options) && JSON.parse(readFileSync(options, "utf8"))),
    throws({ message }) {
      const text = `${message.replace(code, "code.ts")}\n`;
      if (!existsSync(pinned) && !process.env.CI) writeFileSync(pinned, text);
      expect(text).toBe(readFileSync(pinned, "utf8"));
      expect(text).toMatch(/^ +\| +\^/m);
      return true;
    },
  };
}

pluginTester({
  plugin,
  title: "errors",
  babelOptions,
  tests: readdirSync(join(root, "fixtures/errors")).map(errorFixture),
});
