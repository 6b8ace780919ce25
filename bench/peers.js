// The one-line method as it is logged without weaving. Each gives a `run` like that of `subject`.
import "reflect-metadata";
import { Log, LogClass } from "class-logger";
import { Decorator } from "logger-decorator";
import { tracingChannel } from "node:diagnostics_channel";
import pino from "pino";
import { subject } from "./subject.js";

/** A pino logger that serialises every line, and then only counts it. */
export function nullPino(level) {
  const stream = { lines: 0, write: (line) => void (stream.lines += Math.sign(line.length)) };
  return Object.assign(pino({ level }, stream), { written: () => stream.lines });
}

/** The same two lines, with the same fields, that `pinoSink` writes. */
export function byHand(logger, { checked, args = "{ a, b }", ...rest } = {}) {
  const line = (event, more) =>
    `logger.debug({ event: "${event}", logger: "Till", className: "Till", method: "add", file: "src/orders.ts", line: 5, callId, args${more} }, "${event} Till.add");`;
  const { run, shared } = subject({
    prelude: "let lastCallId = 0;",
    body: `
      const { logger } = shared;
      ${checked ? 'if (!logger.isLevelEnabled("debug")) return (a + b) | 0;' : ""}
      const callId = ++lastCallId, args = ${args};
      ${line("entering", "")}
      const start = performance.now();
      const result = (a + b) | 0;
      ${line("exiting", ", result, elapsedMs: performance.now() - start")}
      return result;`,
    ...rest,
  });
  shared.logger = logger;
  return run;
}

export function withLoggerDecorator(logger) {
  const { run, Till } = subject();
  const decorate = new Decorator({ logger, level: "debug", paramsLevel: "debug" });
  Till.prototype.add = decorate({ methodName: "add" })(Till.prototype.add);
  return run;
}

export function withClassLogger(logger) {
  const { run, shared } = subject({ body: "return shared.wrapped.add(a, b);" });
  const { Till } = subject();
  Log()(Till.prototype, "add");
  const Logged = LogClass({ log: (message) => logger.debug(message), include: { construct: false } })(Till);
  shared.wrapped = new Logged();
  return run;
}

/** With no subscriber. */
export function withDiagnosticsChannel() {
  const { run, shared } = subject({ body: "return shared.channel.traceSync(() => (a + b) | 0, { a, b }, this);" });
  shared.channel = tracingChannel("till:add");
  return run;
}
