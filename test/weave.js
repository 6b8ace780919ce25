// Compiles source text with the built plugin, and runs it.
import { transformSync } from "@babel/core";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { configure } from "log-weaver";
import plugin from "log-weaver/babel";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Babel's result for TypeScript `source`. `babel` overrides Babel's own options, and its plugins run after ours. */
export function transform(source, options = {}, { plugins = [], ...babel } = {}) {
  return transformSync(source, {
    cwd: root,
    filename: join(root, "src/orders.ts"),
    configFile: false,
    babelrc: false,
    highlightCode: false,
    presets: ["@babel/preset-typescript"],
    plugins: [...(options ? [[plugin, options]] : []), ...plugins],
    ...babel,
  });
}

/** The woven JavaScript. With `null` for the options, the plugin is left out. */
export const compile = (...args) => transform(...args).code;

/** A new folder inside the project, where "log-weaver" resolves to the build. The caller removes it. */
export function scratchFolder() {
  mkdirSync(join(root, ".tmp"), { recursive: true });
  return mkdtempSync(join(root, ".tmp", "test-"));
}

/** Has Node itself load `files`, by name, and gives the exports of the first. */
export function loadFiles(files) {
  const folder = scratchFolder();
  try {
    for (const [name, code] of Object.entries(files)) writeFileSync(join(folder, name), code);
    return createRequire(import.meta.url)(join(folder, Object.keys(files)[0]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The exports of the woven `source`. */
export function load(source, options, babel) {
  return loadFiles({
    [babel?.filename?.endsWith(".cjs") ? "orders.cjs" : "orders.js"]: compile(source, options, babel),
  });
}

/** Sends records to the list that it returns, from debug up unless `configuration` says otherwise. */
export function collect(configuration) {
  const records = [];
  configure({ level: "debug", sinks: [(record) => void records.push(record)], ...configuration });
  return records;
}

/** `> method args`, `< method result`, `! method message` and `~ method`, one for each record. */
export function lines(records) {
  return records.map(({ event, method, args, result, error }) => {
    const [sign, value] = { entering: [">", args], exiting: ["<", result], throwing: ["!"], slow: ["~"] }[event];
    const detail = event === "throwing" ? (error?.message ?? JSON.stringify(error)) : JSON.stringify(value);
    return [sign, method, detail].filter(Boolean).join(" ");
  });
}
