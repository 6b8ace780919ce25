import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { compile, root } from "../weave.js";

test.each(["legacy", "2023-11"])("unwoven %s decorators leave the class as it is, and warn once", (version) => {
  const source = `import { LogEntering, LogExiting, LogThrowing, NoLog, Trace } from "log-weaver";
    @LogEntering @Trace({ fresh: true }) class Shop {
      @LogExiting("a", { level: "info" }) @LogThrowing(["a"], { ignore: [] }) add(a) { return a + 1; }
      @NoLog static make() { return new Shop(); }
      @LogEntering get size() { return 3; }
      @LogEntering() field = () => 4;
      @LogExiting bare = () => 5;
    }
    const shop = Shop.make();
    console.log(Shop.name, shop.add(1), shop.add.name, shop.size, shop.field(), shop.bare());`;
  const input = compile(source, null, {
    presets: [],
    plugins: [
      ["@babel/plugin-proposal-decorators", { version }],
      "@babel/plugin-transform-class-static-block",
      "@babel/plugin-transform-class-properties",
    ],
  });
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], {
    input,
    cwd: root,
    encoding: "utf8",
    env: { NO_COLOR: "1" },
  });
  expect(stdout).toBe("Shop 2 add 3 4 5\n");
  expect(stderr.trim().split("\n")).toEqual([expect.stringContaining('Add "log-weaver/babel" to your Babel plugins')]);
});
