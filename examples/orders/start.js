// Compiles the example with the project's babel.config.js, shows what the plugin made of it, and runs it.
import { transformFileAsync } from "@babel/core";
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

async function compile(name) {
  const { code } = await transformFileAsync(here(`${name}.ts`), { cwd: here("../..") });
  writeFileSync(here(`dist/${name}.js`), code);
  return code;
}

mkdirSync(here("dist"), { recursive: true });
await compile("main");
console.log(`── examples/orders/orders.ts, woven ──\n\n${await compile("orders")}\n\n── its log ──\n`);
await import("./dist/main.js");
