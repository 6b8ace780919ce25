// A fixture with error.txt must fail with that text. Any other must give its output.js.
import { pluginTester } from "babel-plugin-tester/pure";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import plugin from "log-weaver/babel";
import { root } from "../weave.js";

const folder = join(root, "fixtures/aspects");

pluginTester({
  plugin,
  pluginName: "aspects",
  babelOptions: { presets: ["@babel/preset-typescript"], highlightCode: false },
  tests: readdirSync(folder).map((title) => {
    const file = (name) => join(folder, title, name);
    const read = (name) => (existsSync(file(name)) ? readFileSync(file(name), "utf8").trim() : undefined);
    const throws = read("error.txt");
    return {
      title,
      codeFixture: file("code.ts"),
      pluginOptions: JSON.parse(read("options.json") ?? '{ "aspects": ["Watch"] }'),
      ...(throws ? { throws } : { outputFixture: file("output.js") }),
    };
  }),
});
