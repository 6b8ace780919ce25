import { configure, flush } from "log-weaver";
import { afterEach, expect, test, vi } from "vitest";
import { collect, lines, load } from "../weave.js";

afterEach(() => vi.restoreAllMocks());

test.each(["", "async"])("the record of a LogThrowing that joins has its %s call's parent", async (kind) => {
  const { outer } = load(
    `/** @LogEnteringAndExiting @LogThrowing */
    ${kind} function fail() { throw 1; }
    /** @LogEntering */
    export async function outer() { await fail(); }`,
    { callTree: true },
  );
  const records = collect();
  await expect(outer()).rejects.toBe(1);
  const [parent, { callId }, throwing] = records;
  expect(throwing).toMatchObject({ event: "throwing", callId, parentId: parent.callId, depth: 1 });
});

test.each(["await query;", "await 0; await query;", "return query;"])(
  "a lazy thenable runs once, below the call that does: %s",
  async (body) => {
    const { find } = load(
      `/** @LogEntering */
    const run = () => {};
    const query = { then(resolve) { run(); resolve(); } };
    /** @Trace @LogEnteringAndExiting */
    export async function find() { ${body} }`,
      { callTree: true },
    );
    const records = collect();
    await find();
    expect(lines(records)).toEqual(["> find", "> run", "< find"]);
    expect(records[1]).toMatchObject({ parentId: records[0].callId, traceId: records[0].traceId });
  },
);

test("ignore knows an error by its name", () => {
  const { raise } = load(
    '/** @LogThrowing({ ignore: ["AbortError"] }) */ export function raise(error) { throw error; }',
  );
  const records = collect();
  for (const error of [AbortSignal.abort().reason, new DOMException("late", "TimeoutError")])
    expect(() => raise(error)).toThrow();
  expect(lines(records)).toEqual(["! raise late"]);
});

test("an async filter is reported, logs no values, and leaves no rejection behind", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const { go } = load('/** @LogEntering("a", { filter: async () => { throw 1; } }) */ export function go(a) {}');
  const records = collect();
  go(1);
  await new Promise((resolve) => setTimeout(resolve));
  expect(lines(records)).toEqual(["> go"]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining("must be synchronous")]]);
});

test("woven code that a sink's flush calls logs nothing", async () => {
  const { send } = load("/** @LogEntering */ export function send() {}");
  const records = [];
  const sink = (onFlush) => Object.assign((record) => void records.push(record), { flush: onFlush });
  configure({ level: "debug", sinks: [sink(() => send()), sink(async () => (await 0, send()))] });
  await flush();
  expect(records).toEqual([]);
  send();
  expect(records).toHaveLength(2);
});
