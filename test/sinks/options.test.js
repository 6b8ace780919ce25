import { getLogger } from "@logtape/logtape";
import createDebug from "debug";
import { logtapeSink } from "log-weaver/logtape";
import { otelSink } from "log-weaver/otel";
import { pinoSink } from "log-weaver/pino";
import { debugSink, jsonSink, loggerSink, statsSink, treeSink } from "log-weaver/sinks";
import { winstonSink } from "log-weaver/winston";
import pino from "pino";
import { describe, expect, test } from "vitest";
import winston from "winston";

describe.each([
  ["jsonSink", jsonSink, [process.stdout]],
  ["loggerSink", loggerSink, [console]],
  ["debugSink", debugSink, [createDebug]],
  ["pinoSink", pinoSink, [pino()]],
  ["winstonSink", winstonSink, [winston.createLogger()]],
  ["logtapeSink", logtapeSink, [getLogger("shop")]],
  ["otelSink", otelSink, [undefined]],
  ["treeSink", treeSink, []],
  ["statsSink", statsSink, []],
])("%s", (name, make, first) => {
  test("takes a level and a filter", () => {
    const filter = () => true;
    const sink = make(...first, { level: "warn", filter });
    expect([sink.level, sink.filter]).toEqual(["warn", filter]);
  });

  test("names what is wrong with its options", () => {
    expect(() => make(...first, { level: "loud" })).toThrow('unknown level "loud"');
    expect(() => make(...first, { levle: "info" })).toThrow(`${name} has no option "levle"`);
    expect(() => make(...first, { filter: "audit" })).toThrow(`the filter of ${name} is a function`);
    expect(() => make(...first, "info")).toThrow(`the options of ${name} are an object`);
  });

  if (!first.length) return;

  test("says what it needs in place of a wrong first argument", () => {
    for (const wrong of [{ level: "info" }, "app", null]) expect(() => make(wrong)).toThrow(`${name} needs `);
  });
});
