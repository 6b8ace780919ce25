import * as acorn from "acorn";
import { configure } from "log-weaver";
import * as marked from "marked";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { load, root } from "../weave.js";
import { everything, outcomeOf } from "./compare.js";

const read = (path) => readFileSync(join(root, path), "utf8");

const MARKDOWN = `# Orders\n\nSome *emphasis*, \`code\`, <b>HTML</b> and a [link][shop].\n\n> - [x] one\n>   1. two\n
| a | b |\n| - | -: |\n| 1 | ~~2~~ |\n\n\`\`\`js\nplace(order);\n\`\`\`\n\n[shop]: /shop "Shop"\n`;

test.each([
  {
    path: "node_modules/acorn/dist/acorn.mjs",
    plain: acorn,
    uses: [read("test/babel/compare.js"), "class { unfinished"].map(
      (code) => (library) => JSON.stringify(library.parse(code, { ecmaVersion: "latest", sourceType: "module" })),
    ),
  },
  {
    path: "node_modules/marked/lib/marked.esm.js",
    plain: marked,
    uses: [[MARKDOWN], [MARKDOWN, { async: true }], [null]].map((args) => (library) => library.parse(...args)),
  },
])("$path gives the same output with every function woven", async ({ path, plain, uses }) => {
  const woven = load(read(path), everything("LogEnteringAndExiting({ result: false })"), {
    presets: [],
    inputSourceMap: false,
  });
  const outcomes = (library) => Promise.all(uses.map((use) => outcomeOf(() => use(library))));
  const expected = await outcomes(plain);
  expect(expected.map((outcome) => Object.keys(outcome)[0])).toEqual([...uses.slice(1).fill("value"), "error"]);

  for (const level of ["off", "debug"]) {
    const open = new Set();
    let ended = 0;
    const pair = ({ event, callId }) =>
      void (event === "entering" ? open.add(callId) : (ended += open.delete(callId) ? 1 : NaN));
    configure({ level, sinks: [pair] });
    expect(await outcomes(woven)).toEqual(expected);
    expect(open.size).toBe(0);
    if (level === "off") expect(ended).toBe(0);
    else expect(ended).toBeGreaterThan(500);
  }
});
