// Babel with preset-typescript, with and without the plugin.
import { transformSync } from "@babel/core";
import assert from "node:assert/strict";
import plugin from "log-weaver/babel";
import { compare, report } from "../compare.js";
import { service } from "../service.js";

// One options object for each, as in a build, so that Babel sets the plugins up once.
const without = {
  filename: "orders.ts",
  configFile: false,
  babelrc: false,
  compact: false,
  presets: ["@babel/preset-typescript"],
};
const withPlugin = { ...without, plugins: [plugin] };
const babel = (count, annotated, options, oneLine) => {
  const source = service(count, { annotated, oneLine });
  assert.equal(transformSync(source, options).code.includes(".entering("), annotated);
  return () => transformSync(source, options).code;
};

const unannotated = babel(200, false, withPlugin);
const idle = await compare({ without: babel(200, false, without), unannotated }, { rounds: 61, samples: 1 });
report("Babel on a file with no annotation", "Babel without the plugin", idle.unannotated.ratio, { most: 1.05 });

const annotated = babel(200, true, withPlugin);
const output = annotated();
const busy = await compare(
  { unannotated, annotated, again: () => transformSync(output, without).code },
  { rounds: 15, samples: 1 },
);
report("Babel on 200 methods, all annotated", "the same file unannotated", busy.annotated.ratio, { most: 3.5 });
report("  its woven output, with no plugin", "the same file unannotated", busy.again.ratio);

const short = await compare(
  { plain: babel(200, false, withPlugin, true), woven: babel(200, true, withPlugin, true) },
  { rounds: 9, samples: 1 },
);
report("  with one-line methods", "the same file unannotated", short.woven.ratio);

const large = await compare(
  { few: babel(200, true, withPlugin), many: babel(2000, true, withPlugin) },
  { rounds: 3, samples: 1 },
);
report("Babel on 2,000 such methods", "200", large.many.ratio, { most: 13 });
