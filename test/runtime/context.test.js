import { execFileSync } from "node:child_process";
import { configure, currentTraceId, withContext, withTrace } from "log-weaver";
import { afterEach, describe, expect, it, vi } from "vitest";
import { collect, compile, load, root } from "../weave.js";

const PRELUDE = `
  import { LogExiting, Trace, currentTraceId, withContext } from "log-weaver";
  const sleep = (ms = 1) => new Promise((resolve) => setTimeout(resolve, ms));
  /** @LogExiting */
  export function note(value?: unknown) { return value; }`;

const weave = (source, options) => load(PRELUDE + source, options);

/** Collects records, and numbers the traces from 1. */
function collectNumbered() {
  let count = 0;
  return collect({ newTraceId: () => `t${++count}` });
}

const traces = (records) => records.map(({ result, traceId }) => `${result} ${traceId ?? "-"}`);

afterEach(() => {
  configure();
  vi.restoreAllMocks();
});

describe.each([{}, { callTree: true }])("@Trace, with the plugin options %j", (options) => {
  it("gives each call a new id, on its own records and those below it", () => {
    const records = collect();
    const { Jobs } = weave(`export class Jobs { @Trace @LogExiting run() { note(); } }`, options);
    new Jobs().run();
    new Jobs().run();
    const [first, , second] = records.map((record) => record.traceId);
    expect(records.map((record) => record.traceId)).toEqual([first, first, second, second]);
    expect(first).toMatch(/^[\da-f]{32}$/);
    expect(second).not.toBe(first);
  });

  it("keeps the id in force, unless it is told to start afresh", () => {
    const records = collectNumbered();
    const { Jobs } = weave(
      `export class Jobs {
        @Trace run() { this.keep(); this.renew(); note("after"); }
        @Trace() keep() { note("kept"); }
        @Trace({ fresh: true }) renew() { note("fresh"); }
      }`,
      options,
    );
    new Jobs().run();
    expect(traces(records)).toEqual(["kept t1", "fresh t2", "after t1"]);
  });

  it("holds across awaits, rejections and timers, and leaks nothing to the caller", async () => {
    const records = collectNumbered();
    const { run, note } = weave(
      `/** @Trace */
      export async function run() {
        await sleep();
        note("awaited");
        try { await Promise.reject(1); } catch { note("caught"); } finally { note("finally"); }
        await new Promise((resolve) => setTimeout(() => resolve(note("timer"))));
        for await (const item of [sleep()]) note("looped");
        throw new Error("failed");
      }`,
      options,
    );
    const running = run();
    note("caller");
    await expect(running).rejects.toThrow("failed");
    note("caller");
    const inside = ["awaited", "caught", "finally", "timer", "looped"].map((step) => `${step} t1`);
    expect(traces(records)).toEqual(["caller -", ...inside, "caller -"]);
  });

  it("leaks nothing when it throws", () => {
    const { run } = weave(`/** @Trace */ export function run() { throw new Error(currentTraceId()); }`, options);
    expect(run).toThrow(/^[\da-f]{32}$/);
    expect(currentTraceId()).toBeUndefined();
  });

  it.each(["", "async"])("holds in a %s generator, and not in the loop that reads it", async (kind) => {
    const records = collectNumbered();
    const { pages, note } = weave(
      `${kind} function* rest() { yield note("delegated"); yield note("unread"); }
      /** @Trace */
      export ${kind} function* pages() {
        try { yield note("first"); yield* rest(); } finally { note("closed"); }
      }`,
      options,
    );
    for await (const page of pages()) if (note("reader") && page === "delegated") break;
    note("reader");
    expect(traces(records)).toEqual(["first t1", "reader -", "delegated t1", "reader -", "closed t1", "reader -"]);
  });

  it("gives an id while logging is off", () => {
    configure({ level: "off" });
    const { run } = weave(`/** @Trace */ export const run = () => currentTraceId();`, options);
    expect(run()).toHaveLength(32);
  });

  it("never mixes up 500 overlapping calls", async () => {
    const records = collect();
    const { serve } = weave(
      `class Shop {
        @Trace async serve(user: number) { note(user); await sleep(user % 7); await Promise.all([this.find(user), this.find(user)]); }
        @Trace @LogExiting async find(user: number) { await sleep((user * 13) % 11); return user; }
      }
      export const serve = (user: number) => withContext({ user }, () => new Shop().serve(user));`,
      options,
    );
    await Promise.all(Array.from({ length: 500 }, (_, user) => serve(user)));
    expect(records).toHaveLength(1500);
    expect(records.filter((record) => record.context.user !== record.result)).toEqual([]);
    expect(new Set(records.map((record) => record.traceId)).size).toBe(500);
    expect(new Set(traces(records)).size).toBe(500);
  });
});

describe("withTrace", () => {
  it("takes a given id, keeps the one in force, or starts afresh", () => {
    collectNumbered();
    const inner = () => [currentTraceId(), withTrace(currentTraceId), withTrace(currentTraceId, { fresh: true })];
    expect(withTrace(inner, { traceId: "job-7" })).toEqual(["job-7", "job-7", "t1"]);
    expect(currentTraceId()).toBeUndefined();
  });

  it("falls back on random ids when newTraceId throws or rejects", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    for (const newTraceId of [() => JSON.parse("{"), async () => JSON.parse("{")]) {
      configure({ newTraceId });
      expect(withTrace(currentTraceId)).toMatch(/^[\da-f]{32}$/);
    }
    expect(warn).toHaveBeenCalledWith(expect.stringContaining("newTraceId threw"));
  });
});

describe("withContext", () => {
  const { note } = weave("");

  it("adds to the contexts around it, for as long as its body runs", async () => {
    const records = collect();
    await withContext({ user: "ann", tenant: "a" }, async () => {
      await withContext({ user: "system", job: 7 }, () => Promise.resolve().then(note));
      note();
    });
    note();
    expect(records.map((record) => record.context)).toEqual([
      { user: "system", tenant: "a", job: 7 },
      { user: "ann", tenant: "a" },
      undefined,
    ]);
  });

  it("copies and masks its fields as it starts", () => {
    const records = collect();
    const user = { id: 1, apiKey: "k" };
    withContext({ user }, () => note(user.id++));
    expect(records[0].context).toEqual({ user: { id: 1, apiKey: "***" } });
    expect(user.apiKey).toBe("k");
  });

  it("hands on what its body returns or throws", () => {
    const promise = Promise.resolve();
    expect(withContext({}, () => promise)).toBe(promise);
    expect(() => withContext({}, () => JSON.parse("{"))).toThrow(SyntaxError);
  });
});

// On Node 20, the first use of an AsyncLocalStorage slows every promise in the process.
it("creates no AsyncLocalStorage until a context or a trace begins", () => {
  const program = compile(`${PRELUDE}
    import hooks from "node:async_hooks";
    import Database from "better-sqlite3";
    import { configure, flush } from "log-weaver";
    import { expressContext } from "log-weaver/http";
    import { sqliteSink } from "log-weaver/sql";

    let made = 0;
    hooks.AsyncLocalStorage = class extends hooks.AsyncLocalStorage { constructor() { super(); made++; } };
    class Jobs { @Trace run() {} @LogExiting async load() { await sleep(); } }

    const sink = sqliteSink(new Database(":memory:"));
    configure({ level: "debug", sinks: [sink] });
    expressContext({ log: true });
    note(currentTraceId());
    await new Jobs().load();
    await flush();
    const before = made;
    new Jobs().run();
    withContext({}, () => {});
    console.log(JSON.stringify({ written: sink.stats().written, before, after: made }));`);
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", program], { cwd: root });
  expect(JSON.parse(output)).toEqual({ written: 2, before: 0, after: 1 });
});
