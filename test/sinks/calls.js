import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { configure, enterCall, getLogger, withOptions } from "log-weaver";
import { afterEach, onTestFinished, vi } from "vitest";

afterEach(() => {
  configure({ sinks: [] });
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** The site of `Class.method`. */
export function site(name, info) {
  const [logger, method] = name.split(".");
  return getLogger(logger).method(method, withOptions({ file: "src/shop.ts", line: 4, ...info }));
}

/** Starts a call below `parent`, as woven code would, and leaves it to the test to end it. */
export function begin(target, parent, ...values) {
  const frame = parent && enterCall(parent);
  const call = target.enabled ? target.entering(...values) : undefined;
  frame?.suspend();
  return call;
}

/** One whole call, with `values` by name. */
export function logCall(name, { values = {}, result, ...info } = {}) {
  begin(site(name, { args: Object.keys(values), ...info }), undefined, ...Object.values(values))?.exiting(result);
}

/** Stops the clock that calls are timed by. Returns a way to move it on. */
export function stopClock() {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  return (milliseconds) => void (now += milliseconds);
}

/** Runs a module in a process of its own, and gives what it printed. */
export function runModule(source, { flags = [], ...options } = {}) {
  const command = [...flags, "--input-type=module", "-e", source];
  return execFileSync(process.execPath, command, { encoding: "utf8", cwd: import.meta.dirname, ...options });
}

/** The path for a file that lasts as long as the test. */
export function temporaryFile(name) {
  const folder = mkdtempSync(join(tmpdir(), "log-weaver-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, name);
}

/** Collects what log-weaver reports of its own faults. */
export function catchWarnings() {
  const warnings = [];
  vi.spyOn(console, "warn").mockImplementation((text) => warnings.push(text));
  return warnings;
}
