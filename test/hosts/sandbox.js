import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const CHECKOUT = resolve(import.meta.dirname, "../..");
export const CLI = join(CHECKOUT, "dist/cli.js");

/** A folder outside the checkout that holds these files and links these packages, until the test ends. */
export function sandbox(files, packages = []) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "wëaver test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const pathFor = (name) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    return join(folder, name);
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(pathFor(name), content);
  for (const name of packages) {
    const target = name === "log-weaver" ? CHECKOUT : join(CHECKOUT, "node_modules", name);
    symlinkSync(target, pathFor(`node_modules/${name}`), "junction");
  }
  return folder;
}

/** Starts a process as a user's shell would, with nothing of the test runner's in its environment. */
export function start(cwd, [command, ...args], env = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(VITEST|NODE_ENV$|LOG_WEAVER$|FORCE_COLOR$|NO_COLOR$)/.test(name),
  );
  const child = spawn(command, args, { cwd, env: { ...Object.fromEntries(inherited), ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const ended = once(child, "close").then(([code, signal]) => ({ ...output, code, signal }));
  /** Resolves to the match once either stream has shown it. */
  const printed = (pattern) =>
    new Promise((found, fail) => {
      const look = () => {
        const match = pattern.exec(output.stdout + output.stderr);
        if (match) found(match);
      };
      child.stdout.on("data", look);
      child.stderr.on("data", look);
      look();
      ended.then(() => fail(new Error(`Ended without printing ${pattern}:\n${output.stdout}${output.stderr}`)), fail);
    });
  return { child, ended, printed };
}

export function exec(cwd, command, env) {
  const { child, ended } = start(cwd, command, env);
  child.stdin.end();
  return ended;
}

/** Resolves to the standard output, or rejects with all that was printed. */
export async function succeed(cwd, command, env) {
  const { code, stdout, stderr } = await exec(cwd, command, env);
  if (code !== 0) throw new Error(`${command.join(" ")} exited with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

export const node = (...args) => [process.execPath, ...args];
export const cli = (...args) => node(CLI, ...args);

/** The console sink's lines in some output, without their times and levels. */
export function logLines(output) {
  return [...output.matchAll(/^[\d:.]{12} [A-Z]+ +(.*?)( [\d.]+ms)?$/gm)].map(([, text]) => text.replace(/ +/g, " "));
}

export const STACK_FRAME = /^\s+at .*:\d+/m;
