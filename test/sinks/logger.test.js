import { Console } from "node:console";
import { ConsoleLogger, Logger } from "@nestjs/common";
import { configure } from "log-weaver";
import { loggerSink } from "log-weaver/sinks";
import { describe, expect, test, vi } from "vitest";
import { begin, catchWarnings, logCall, site } from "./calls.js";
import { ESCAPED, logHostile, memoryStream, QUOTED } from "./hostile.js";

function logEachLevel() {
  for (const level of ["trace", "debug", "info", "warn", "error"])
    logCall(`A.${level}`, { level, events: ["entering"] });
}

describe("a console", () => {
  test("takes info by default, and prints no stack for trace", () => {
    const [out, err] = [memoryStream(), memoryStream()];
    configure({ sinks: [loggerSink(new Console(out, err))] });
    logEachLevel();
    expect(out.lines()).toEqual(["entering A.info"]);
    expect(err.lines()).toEqual(["entering A.warn", "entering A.error"]);

    configure({ level: "trace", sinks: [loggerSink(new Console(out, err))] });
    logCall("A.trace", { level: "trace", events: ["entering"] });
    expect(out.lines()).toEqual(["entering A.info", "entering A.trace"]);
  });

  test("gets users' text as text", () => {
    const out = memoryStream();
    configure({ sinks: [loggerSink(new Console(out))] });
    logHostile();
    expect(out.lines()).toEqual([expect.stringContaining(`${ESCAPED} text=${QUOTED}`)]);
  });

  test("needs only log", () => {
    const logger = {
      lines: [],
      log(text) {
        this.lines.push(text);
      },
    };
    configure({ level: "trace", sinks: [loggerSink(logger)] });
    logEachLevel();
    expect(logger.lines).toHaveLength(5);
  });
});

describe("NestJS", () => {
  function capture(logLevels) {
    const entries = [];
    for (const stream of [process.stdout, process.stderr]) {
      vi.spyOn(stream, "write").mockImplementation((text) => entries.push(JSON.parse(text)));
    }
    Logger.overrideLogger(new ConsoleLogger({ json: true, logLevels }));
    return entries;
  }

  test("each class is a context, and each level has Nest's name", () => {
    const entries = capture(["verbose"]);
    configure({ sinks: [loggerSink((name) => new Logger(name))] });
    logEachLevel();
    expect(entries.map(({ level }) => level)).toEqual(["verbose", "debug", "log", "warn", "error"]);
    expect(entries[4]).toMatchObject({ context: "A", message: "entering A.error" });
  });

  test.each([
    ["an instance", new Logger("Shop")],
    ["the class", Logger],
    ["a function", (name) => new Logger(name)],
  ])("%s follows the application's levels as they change", (_name, logger) => {
    capture(["log"]);
    configure({ sinks: [loggerSink(logger)] });
    const place = site("Orders.place");
    expect(begin(place)).toBeUndefined();
    Logger.overrideLogger(["debug"]);
    expect(begin(place)).toBeDefined();
    Logger.overrideLogger(false);
    expect(begin(place)).toBeUndefined();
  });

  test("gets users' text as text", () => {
    const entries = capture(["log"]);
    configure({ sinks: [loggerSink(new Logger("Shop"))] });
    logHostile();
    expect(entries).toMatchObject([{ level: "log", context: "Shop", message: expect.stringContaining(ESCAPED) }]);
  });
});

test("a function is asked once for each name, and reported if it gives no logger", () => {
  const warnings = catchWarnings();
  const make = vi.fn((name) => (name === "Good" ? { info() {} } : undefined));
  configure({ sinks: [loggerSink(make)] });
  logCall("Good.go");
  logCall("Good.stop");
  expect(make).toHaveBeenCalledTimes(1);
  logCall("Bad.go");
  expect(warnings).toEqual([expect.stringContaining("gave no logger for")]);
});
