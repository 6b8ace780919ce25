// Installs packages so that a dropped connection neither fails the install nor spoils it. npm does not repeat a
// download that breaks off midway. If the package is optional, as every tool's native binary is, npm leaves it out
// and reports success.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import { join } from "node:path";
import { missingBinaries } from "./missing-binaries.js";

const TRIES = 4;

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Installs what the folder's lockfile names, unless all of it is there. It runs no install scripts. */
export async function installLocked(folder) {
  const isCurrent =
    modified(join(folder, "node_modules/.package-lock.json")) >= modified(join(folder, "package-lock.json"));
  if (isCurrent && !missingBinaries(folder).length) return;
  await install(folder, ["ci", "--include=dev", "--ignore-scripts"]);
}

/** Runs `npm ci` or `npm install` until it succeeds with every binary in place. */
export async function install(folder, args) {
  let npmFailed = false;
  for (let tries = 1; ; tries++) {
    // The cache spares the network, but a package list that is too old to hold a version makes npm fail.
    const source = npmFailed ? "--prefer-online" : "--prefer-offline";
    npmFailed = !(await npm(folder, [...args, source, "--include=optional", "--no-audit", "--no-fund"]));
    const missing = npmFailed ? [] : missingBinaries(folder);
    if (!npmFailed && !missing.length) return;

    const problem = `npm ${args[0]} ${npmFailed ? "failed" : `left out ${missing.join(", ")}`}`;
    if (tries === TRIES) throw new Error(`${problem}, after ${TRIES} tries in ${folder}.`);
    console.error(`${problem}. Trying again.`);
  }
}

async function npm(cwd, args) {
  const child = spawn("npm", args, { cwd, stdio: "inherit", shell: process.platform === "win32" });
  const [code, signal] = await once(child, "close");
  if (signal) throw new Error(`npm was stopped by ${signal}.`);
  return code === 0;
}
