// Makes a checkout ready to use: installs what the lockfile names if it is missing or stale, then builds.
// With --native it also builds the database drivers, which can take minutes and which only tests and benchmarks use.
import { execSync, spawnSync } from "node:child_process";
import { installLocked } from "./install.js";

const run = (command) => execSync(command, { stdio: "inherit" });
const hasSqlite = () => spawnSync(process.execPath, ["-e", 'require("better-sqlite3")(":memory:")']).status === 0;

await installLocked(process.cwd());
if (process.argv.includes("--native") && !hasSqlite()) run("npm rebuild");
run("npm run --silent build");
