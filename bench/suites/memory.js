// Whether the heap stays flat over ten million logged calls.
import assert from "node:assert/strict";
import { configure } from "log-weaver";
import { report, retained } from "../compare.js";
import { CALLS, LOGGED, subject } from "../subject.js";

let records = 0;
configure({ level: "debug", sinks: [() => void records++] });
const { run } = subject({ annotation: LOGGED });

async function heapAfter(calls) {
  while (records < calls * 2) run();
  return retained();
}

const early = await heapAfter(100 * CALLS);
const late = await heapAfter(10_000_000);
assert.equal(records, 20_000_000);
report("heap after ten million logged calls", "after 200,000", late / early);
