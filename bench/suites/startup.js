// Loading a module of 10,000 methods, each time in a new process.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile, scratchFolder } from "../../test/weave.js";
import { median, report } from "../compare.js";
import { service } from "../service.js";

const COUNT = 10_000;
const LOAD = `
  const start = performance.now();
  globalThis.kept = await import(process.argv[2]);
  const time = performance.now() - start;
  await new Promise((resolve) => setTimeout(resolve));
  gc();
  console.log(JSON.stringify({ time, heap: process.memoryUsage().heapUsed }));`;

const folder = scratchFolder();
try {
  writeFileSync(join(folder, "load.js"), LOAD);
  writeFileSync(join(folder, "plain.js"), compile(service(COUNT, { annotated: false }), {}, { compact: true }));
  writeFileSync(join(folder, "woven.js"), compile(service(COUNT, { annotated: true }), {}, { compact: true }));
  const start = (file) => JSON.parse(execFileSync(process.execPath, ["--expose-gc", "load.js", file], { cwd: folder }));
  const runs = Array.from({ length: 9 }, () => [start("./plain.js"), start("./woven.js")]);
  const over = (figure) => median(runs.map(([plain, woven]) => figure(plain, woven)));
  report(
    "loading 10,000 woven methods, runtime included",
    "the same unannotated",
    over((plain, woven) => woven.time / plain.time),
  );
  report(
    "  added time",
    "",
    over((plain, woven) => woven.time - plain.time),
    { unit: "ms" },
  );
  report(
    "  added heap for each site, its code included",
    "",
    over((plain, woven) => Math.round((woven.heap - plain.heap) / COUNT)),
    { unit: "bytes" },
  );
} finally {
  rmSync(folder, { recursive: true });
}
