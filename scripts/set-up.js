// Makes a checkout ready to use: installs what the lockfile names if it is missing or stale, then builds.
// With --native it also builds the database drivers, which can take minutes and which only tests and benchmarks use.
import { execSync, spawnSync } from "node:child_process";
import { statSync } from "node:fs";

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: "inherit" });
const hasSqlite = () => spawnSync(process.execPath, ["-e", 'require("better-sqlite3")(":memory:")']).status === 0;

if (modified("node_modules/.package-lock.json") < modified("package-lock.json")) {
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund");
}
if (process.argv.includes("--native") && !hasSqlite()) run("npm rebuild");
run("npm run --silent build");
