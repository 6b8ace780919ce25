import { format } from "node:util";
import { configure, consoleSink } from "log-weaver";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { begin, logCall, site } from "./calls.js";
import { ESCAPED, logHostile, QUOTED } from "./hostile.js";

let printed;
beforeEach(() => {
  printed = { log: [], warn: [], error: [] };
  for (const method in printed) {
    vi.spyOn(console, method).mockImplementation((...parts) => printed[method].push(format(...parts)));
  }
  vi.stubEnv("NO_COLOR", "");
  vi.stubEnv("TERM", "xterm");
  setTerminal(process.stdout, false);
  setTerminal(process.stderr, false);
  configure({ level: "trace" });
});

function setTerminal(stream, isTTY) {
  const before = stream.isTTY;
  stream.isTTY = isTTY;
  onTestFinished(() => void (stream.isTTY = before));
}

test("a record is one line with its method and values, and loud ones go to standard error", () => {
  logCall("Orders.place", { level: "trace", values: { order: { id: 7 } }, result: "done" });
  site("Orders.place", { level: "error" }).throwing(new RangeError("no\nstock"), []);
  expect(printed.log).toEqual([
    expect.stringMatching(/^\d\d:\d\d:\d\d\.\d{3} TRACE entering Orders\.place order={"id":7}$/),
    expect.stringMatching(/ TRACE exiting {2}Orders\.place order={"id":7} result="done" [\d.]+ms$/),
  ]);
  expect(printed.error).toEqual([expect.stringMatching(/^.* ERROR throwing Orders\.place error=.*no\\nstock.*$/)]);
});

test("users' text forges nothing", () => {
  logHostile();
  expect(printed.log).toEqual([expect.stringContaining(`INFO  exiting  Orders.place ${ESCAPED} text=${QUOTED}`)]);
});

test("indents by depth", () => {
  const place = site("Orders.place");
  begin(place, begin(place));
  expect(printed.log.map((line) => line.slice(19))).toEqual(["entering Orders.place", "  entering Orders.place"]);
});

test("colours only the stream that is a terminal, and obeys NO_COLOR and its option", () => {
  const isColored = (level, method) => {
    logCall("A.go", { level });
    return printed[method].at(-1).includes("\x1b[");
  };
  expect(isColored("info", "log")).toBe(false);
  process.stdout.isTTY = true;
  expect([isColored("info", "log"), isColored("warn", "warn")]).toEqual([true, false]);
  vi.stubEnv("NO_COLOR", "1");
  expect(isColored("info", "log")).toBe(false);
  configure({ sinks: [consoleSink({ color: true })] });
  expect(isColored("warn", "warn")).toBe(true);
});
