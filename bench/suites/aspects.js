// A permission check before a one-line method.
import assert from "node:assert/strict";
import { compare, report } from "../compare.js";
import { CALLS, subject } from "../subject.js";

const check = `
  shared.checks = 0;
  const check = (method: string, args: unknown[]) => { if (args[0] === null) throw new Error(method); shared.checks = (shared.checks + 1) | 0; };`;
const advice = "{ before: (call) => check(call.method, call.args) }";
// The plugin cannot see into `advice`, just as it cannot into an aspect that is imported.
const unseen = `const advice = ${advice}; const Checked = defineAspect(advice);`;
const aspect = (definition, entry) =>
  subject({ prelude: check + definition, annotation: "@Checked" }, { aspects: [{ name: "Checked", ...entry }] });

const wrapped = subject({ prelude: `${check} shared.check = check;` });
const original = wrapped.Till.prototype.add;
const { check: checkOfWrapped } = wrapped.shared;
wrapped.Till.prototype.add = function (...args) {
  checkOfWrapped("add", args);
  return original.apply(this, args);
};

const variants = {
  hand: subject({ prelude: check, body: 'check("add", [a, b]); return (a + b) | 0;' }),
  "a before aspect, defined in the same file": aspect(`const Checked = defineAspect(${advice});`),
  "a before aspect, imported, with around: false": aspect(unseen, { around: false }),
  "a before aspect, imported": aspect(unseen),
  "a wrapping decorator": wrapped,
};
for (const { run, shared } of Object.values(variants))
  assert.deepEqual([run(), shared.checks], [(CALLS * (CALLS - 1)) / 2, CALLS]);

const times = await compare(Object.fromEntries(Object.entries(variants).map(([name, { run }]) => [name, run])));
for (const name of Object.keys(variants).slice(1)) {
  report(name, "the call written by hand", times[name].ratio);
  report("  one call", "", times[name].time / CALLS, { unit: "ns" });
}
