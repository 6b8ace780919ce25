import { environmentVariable, hostProcess } from "./environment.js";
import { DIM, formatRecord, type Paint } from "./format.js";
import { passes } from "./level.js";
import type { LogRecord } from "./record.js";
import type { Sink, SinkOptions } from "./sink.js";

export interface ConsoleSinkOptions extends SinkOptions {
  /** By default, on a terminal unless `NO_COLOR` is set. */
  color?: boolean;
}

const LEVEL_COLORS = { trace: 90, debug: 36, info: 32, warn: 33, error: 31 };

/**
 * The default sink: one line for each record, indented by its depth. Warnings and errors go to standard error.
 *
 * @example
 * configure({ sinks: [consoleSink({ level: "warn" }), auditSink] });
 */
export function consoleSink({ color, level, filter }: ConsoleSinkOptions = {}): Sink {
  return Object.assign((record: LogRecord) => writeToConsole(record, color), { level, filter });
}

export function writeToConsole(record: LogRecord, color?: boolean): void {
  const { level, time, depth = 0 } = record;
  const isLoud = passes(level, "warn");
  color ??= hostProcess()?.[isLoud ? "stderr" : "stdout"]?.isTTY && !environmentVariable("NO_COLOR");
  const paint: Paint = (code, text) => (color && text ? `\x1b[${code}m${text}\x1b[0m` : text);
  const start = `${paint(DIM, new Date(time).toJSON().slice(11, 23))} ${paint(LEVEL_COLORS[level], level.toUpperCase().padEnd(5))}`;
  // One finished string: a `%` in it is a format only when more arguments follow.
  console[isLoud ? level : "log"](`${start} ${"  ".repeat(Math.min(depth, 40))}${formatRecord(record, paint)}`);
}
