// What callTree costs a load that does little but await. AsyncLocalStorage slows a whole process, so each variant has its own.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { configure } from "log-weaver";
import { load } from "../../test/weave.js";
import { compare, median, report } from "../compare.js";

const [level, shape] = process.argv[2].split(" ");

if (level) {
  const { run } = load(
    `const leaf = async (n) => { await null; return n + 1; };
    const branch = async (n) => await leaf(await leaf(await leaf(n)));
    export const run = async () => { let sum = 0; for (let count = 0; count < 200; count++) sum = await branch(sum); return sum; };`,
    { weave: [{ annotation: "LogEnteringAndExiting" }], callTree: shape === "tree" },
  );
  let last;
  configure({ level, sinks: [(record) => void (last = record.method === "leaf" ? record : last)] });
  const times = await compare({ run }, { rounds: 31 });
  assert.equal(last?.depth, level === "debug" && shape === "tree" ? 2 : undefined);
  console.log(times.run.time);
} else {
  const time = (variant) =>
    Number(execFileSync(process.execPath, ["--expose-gc", fileURLToPath(import.meta.url), variant]));
  const ratio = (at) => median(Array.from({ length: 5 }, () => time(`${at} tree`) / time(`${at} flat`)));
  report("callTree on an await-heavy load, off", "no callTree", ratio("info"));
  report("callTree on an await-heavy load, on", "no callTree, on", ratio("debug"));
}
