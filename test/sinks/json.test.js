import { spawn } from "node:child_process";
import { once } from "node:events";
import { createWriteStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { configure, flush } from "log-weaver";
import { jsonSink } from "log-weaver/sinks";
import { expect, test, vi } from "vitest";
import { catchWarnings, logCall, runModule, temporaryFile } from "./calls.js";
import { HOSTILE, logHostile, memoryStream } from "./hostile.js";

const logOne = () => logCall("A.go", { level: "info", events: ["entering"] });

const PROGRAM = `
  import { configure, flush, getLogger } from "log-weaver";
  import { jsonSink } from "log-weaver/sinks";
  configure({ sinks: [jsonSink()] });
  const site = getLogger("A").method("go", { file: "a.js", line: 1, level: "info" });
`;

test("each record is one line of printable text, which parses to the record", () => {
  const [stream, records] = [memoryStream(), []];
  configure({ sinks: [jsonSink(stream), (record) => records.push(record)] });
  logHostile();
  expect(stream.lines()).toEqual([expect.stringMatching(/^[ -~]+$/)]);
  expect(stream.json()).toEqual(records);
  expect(stream.json()).toMatchObject([{ level: "info", message: HOSTILE }]);
});

test("writes to standard output by default, and flush waits for the pipe", () => {
  const output = runModule(`${PROGRAM} for (let i = 0; i < 5000; i++) site.entering(); await flush(); process.exit();`);
  expect(output.split("\n")).toHaveLength(5001);
});

test("a reader that goes away does not end the program", async () => {
  const source = `${PROGRAM} for (let i = 0; i < 5000; i++) { site.entering(); await flush(); } console.error("done");`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", source], { cwd: import.meta.dirname });
  child.stdout.destroy();
  const [errors, [code]] = await Promise.all([text(child.stderr), once(child, "exit")]);
  expect(errors).toMatch(/^log-weaver: .*EPIPE.*\ndone\n$/);
  expect(code).toBe(0);
});

test("flush waits for a file", async () => {
  const file = temporaryFile("calls.jsonl");
  configure({ sinks: [jsonSink(createWriteStream(file))] });
  for (let count = 0; count < 1000; count++) logOne();
  await flush();
  expect(readFileSync(file, "utf8").split("\n")).toHaveLength(1001);
});

test.each([
  ["cannot be opened", () => createWriteStream(join(temporaryFile("missing"), "log")), "ENOENT"],
  ["fails", () => new Writable({ write: (_chunk, _encoding, done) => done(new Error("disk full")) }), "disk full"],
  ["has ended", () => memoryStream().end(), "is closed"],
])("a stream that %s is reported once, and holds up no flush", async (_name, open, cause) => {
  const warnings = catchWarnings();
  configure({ sinks: [jsonSink(open())] });
  for (let round = 0; round < 3; round++) {
    logOne();
    logOne();
    await flush();
  }
  expect(warnings).toEqual([expect.stringContaining(cause)]);
});

test("a stalled stream that is destroyed lets flush end", async () => {
  const stream = new Writable({ write() {} });
  configure({ sinks: [jsonSink(stream)] });
  logOne();
  const flushed = flush();
  setImmediate(() => stream.destroy());
  await expect(flushed).resolves.toBeUndefined();
});

test("past the backlog records are dropped, and the log says how many", async () => {
  const warnings = catchWarnings();
  const stream = memoryStream(1);
  configure({ sinks: [jsonSink(stream, { maxBacklog: 2000 })] });
  for (let count = 0; count < 1000; count++) logOne();
  expect(stream.writableLength).toBeLessThan(2300);
  await vi.waitFor(() => expect(stream.json().at(-1)).toMatchObject({ event: "dropped", level: "warn" }), 10_000);
  expect(stream.json().at(-1).count + stream.lines().length - 1).toBe(1000);
  expect(warnings).toEqual([expect.stringContaining("records are dropped")]);
  logOne();
  await flush();
  expect(stream.json().at(-1)).toMatchObject({ event: "entering" });
});

test("many sinks on one stream add one listener", () => {
  const stream = new PassThrough();
  for (let count = 0; count < 20; count++) jsonSink(stream);
  expect(stream.listenerCount("error")).toBe(1);
});

test("anything with write will do, and flush waits for the promise that it returns", async () => {
  const lines = [];
  const writer = new WritableStream({ write: (line) => void lines.push(line) }).getWriter();
  configure({ sinks: [jsonSink(writer)] });
  logOne();
  await flush();
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([{ method: "go" }]);
});
