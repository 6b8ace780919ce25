import { environmentVariable, hostProcess } from "./environment.js";
import { DIM, formatRecord, noPaint, type Paint } from "./format.js";
import type { LogRecord } from "./record.js";
import type { Sink, SinkOptions } from "./sink.js";

export interface ConsoleSinkOptions extends SinkOptions {
  /** By default, on a terminal unless `NO_COLOR` is set. */
  color?: boolean;
}

const LEVEL_COLORS = { trace: 90, debug: 36, info: 32, warn: 33, error: 31 };

const ansiPaint: Paint = (code, text) => `\x1b[${code}m${text}\x1b[0m`;

/**
 * The default sink: one line for each record, indented by its depth. Warnings and errors go to standard error.
 *
 * @example
 * configure({ sinks: [consoleSink({ level: "warn" }), auditSink] });
 */
export function consoleSink({ color, level, filter }: ConsoleSinkOptions = {}): Sink {
  const sink = (record: LogRecord): void => {
    const method = record.level === "warn" || record.level === "error" ? record.level : "log";
    const paint = (color ?? isColorTerminal(method === "log" ? "stdout" : "stderr")) ? ansiPaint : noPaint;
    const time = paint(DIM, new Date(record.time).toISOString().slice(11, 23));
    const label = paint(LEVEL_COLORS[record.level], record.level.toUpperCase().padEnd(5));
    // One finished string: a `%` in it is a format only when more arguments follow.
    console[method](`${time} ${label} ${"  ".repeat(Math.min(record.depth ?? 0, 40))}${formatRecord(record, paint)}`);
  };
  return Object.assign(sink, { level, filter });
}

function isColorTerminal(stream: "stdout" | "stderr"): boolean {
  return !!hostProcess()?.[stream]?.isTTY && !environmentVariable("NO_COLOR") && environmentVariable("TERM") !== "dumb";
}
