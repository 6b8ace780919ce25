import { setTimeout as pause } from "node:timers/promises";
import { configure, flush } from "log-weaver";
import { jsonSink, watchCalls, watchLevel } from "log-weaver/sinks";
import { expect, test } from "vitest";
import { lines, load } from "../weave.js";
import { catchWarnings } from "./calls.js";
import { memoryStream } from "./hostile.js";

const { add, remove } = load(`
  /** @LogEnteringAndExiting("a") */
  export function add(a: number, b: number) { return a + b; }
  /** @LogExiting({ level: "info", tags: { audit: true } }) */
  export function remove() { return "gone"; }
`);

function besides(sink) {
  const records = [];
  configure({ level: "debug", sinks: [sink, (record) => void records.push(record)] });
  return records;
}

const fail = () => {
  throw new Error("broken");
};
const reject = async () => fail();

test("each sink takes what its level and filter let through", () => {
  const [all, loud, audit] = [memoryStream(), memoryStream(), memoryStream()];
  const isAudit = ({ tags }) => tags?.audit;
  configure({
    sinks: [
      jsonSink(all, { level: "debug" }),
      jsonSink(loud, { level: "warn" }),
      { sink: jsonSink(audit), filter: isAudit },
    ],
  });
  add(1, 2);
  remove();
  expect([all, loud, audit].map((stream) => stream.json().map(({ method }) => method))).toEqual([
    ["add", "add", "remove"],
    [],
    ["remove"],
  ]);
});

test.each([
  ["throws", () => fail()],
  ["rejects", async () => fail()],
  ["returns a thenable that throws", () => ({ then: fail })],
  ["has a filter that throws", { sink() {}, filter: fail }],
  ...["isEnabled", "flush"].map((hook) => [`throws in ${hook}`, Object.assign(() => {}, { [hook]: fail })]),
  ["throws in watch", watchLevel(() => {}, fail)],
  ...["onCall", "traceIdOf"].map((hook) => [`throws in ${hook}`, watchCalls(() => {}, { [hook]: fail })]),
  ["throws as a call ends", watchCalls(() => {}, { onCall: () => fail })],
  ...["isEnabled", "flush"].map((hook) => [`rejects in ${hook}`, Object.assign(() => {}, { [hook]: reject })]),
  ["rejects in watch", watchLevel(() => {}, reject)],
  ...["onCall", "traceIdOf"].map((hook) => [`rejects in ${hook}`, watchCalls(() => {}, { [hook]: reject })]),
  ["rejects as a call ends", watchCalls(() => {}, { onCall: () => reject })],
])("a sink that %s is reported once, and harms neither the call nor the next sink", async (_name, sink) => {
  const warnings = catchWarnings();
  const records = besides(sink);
  expect([add(1, 2), add(3, 4)]).toEqual([3, 7]);
  await flush();
  expect(lines(records)).toEqual(['> add {"a":1}', "< add 3", '> add {"a":3}', "< add 7"]);
  expect(records.map(({ traceId }) => traceId)).toEqual(Array(4).fill(undefined));
  expect(warnings).toEqual([expect.stringContaining("broken")]);
});

test.each([
  ["resolves", async () => false],
  ["rejects", reject],
])("a filter that gives a promise that %s is reported, and lets nothing through", async (_name, filter) => {
  const warnings = catchWarnings();
  const taken = [];
  const take = (record) => void taken.push(record);
  const records = besides({ sink: watchCalls((record) => take(record), { onCall: take }), filter });
  expect(add(1, 2)).toBe(3);
  await flush();
  expect([taken, lines(records)]).toEqual([[], ['> add {"a":1}', "< add 3"]]);
  expect(warnings).toEqual([expect.stringContaining("a filter must be synchronous")]);
});

test("a sink that throws as it stops watching its level does not fail the next configure", () => {
  const warnings = catchWarnings();
  besides(
    watchLevel(
      () => {},
      () => fail,
    ),
  );
  const records = besides(() => {});
  add(1, 2);
  expect(records).toHaveLength(2);
  expect(warnings).toEqual([expect.stringContaining("broken")]);
});

test.each([
  ["at once", (sums) => () => void sums.push(add(5, 5))],
  ["after an await", (sums) => async () => void (await pause(1), sums.push(add(5, 5)))],
])("woven code that a sink calls %s runs, and logs nothing", async (_name, makeSink) => {
  const sums = [];
  const records = besides(makeSink(sums));
  add(1, 2);
  await flush();
  add(3, 4);
  await flush();
  expect(sums).toEqual([10, 10, 10, 10]);
  expect(lines(records)).toEqual(['> add {"a":1}', "< add 3", '> add {"a":3}', "< add 7"]);
});

test("a plain function that returns a promise, and calls woven code later, does not feed itself", async () => {
  const records = besides(() => pause(1).then(remove));
  remove();
  for (let round = 0; round < 5; round++) await flush();
  expect(records.length).toBeLessThanOrEqual(2);
});

test("flush waits for every sink's writes and then for its flush, though one fails", async () => {
  catchWarnings();
  const done = [];
  const slow = (name, wait) =>
    Object.assign(() => pause(wait).then(() => done.push(`${name} wrote`)), {
      flush: () => pause(wait).then(() => done.push(`${name} flushed`)),
    });
  configure({ sinks: [Object.assign(() => {}, { flush: async () => fail() }), slow("a", 20), slow("b", 1)] });
  remove();
  await flush();
  expect(done.slice(0, 2).sort()).toEqual(["a wrote", "b wrote"]);
  expect(done.slice(2).sort()).toEqual(["a flushed", "b flushed"]);
});
