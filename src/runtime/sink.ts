import type { Level, Threshold } from "./level.js";
import type { LogRecord, Snapshot } from "./record.js";
import { runInScope } from "./scope.js";
import { state } from "./state.js";
import { snapshot } from "./values/snapshot.js";
import { warnOnce } from "./warning.js";

/** Which records a sink takes. Every built-in sink accepts these. */
export interface SinkOptions {
  /** The quietest level that this sink writes. */
  level?: Threshold;
  filter?: (record: LogRecord) => unknown;
}

/** Runs when a call has ended and its records are written. `error` is a snapshot. */
export type CallEnd = (failed: boolean, error: Snapshot, elapsedMs: number) => void;

/**
 * Writes records somewhere. It may throw or reject: that is reported once and harms nothing.
 *
 * @example
 * configure({ level: "debug", sinks: [(record) => records.push(record)] });
 */
export interface Sink extends SinkOptions {
  (record: LogRecord): unknown;
  /** Resolves when all that the sink has taken is written. */
  flush?(): unknown;
  /** Whether the logger behind the sink would write this level now. Asked as each call starts. */
  isEnabled?(level: Level, logger: string): boolean;
  /** Calls `changed` whenever `isEnabled` may answer differently, so that it need not be asked on each call. Returns a way to stop. */
  watch?(changed: () => void): () => void;
  /** Hears of each call whose end is woven, even if its start or its error gives no record. `start` is its entering record. */
  onCall?(start: LogRecord): CallEnd | void;
  /** Hears first of every logged call that has a parent, whatever this sink's level and filter, to bridge those it skips. */
  onChild?(callId: number, parentId: number): void;
  /** The trace id that this record should carry to every sink, for a sink that belongs to a tracing system. */
  traceIdOf?(record: LogRecord): string | undefined;
}

/** A sink with the level and filter that it is configured with. */
export interface Route extends SinkOptions {
  sink: Sink;
}

export function toRoute(entry: Sink | Route): Route {
  const sink = typeof entry === "function" ? entry : entry?.sink;
  if (typeof sink !== "function") throw new TypeError("log-weaver: a sink is a function, or { sink, level, filter }.");
  return { sink, level: entry.level ?? sink.level, filter: entry.filter ?? sink.filter };
}

export function reportSink(sink: Sink, error: unknown): void {
  if (!state.toldOf.has(sink))
    warnOnce(`a sink failed, and is reported only once: ${JSON.stringify(snapshot(error))}`, sink);
}

/** Runs one of a sink's optional methods, and gives undefined if it throws. */
export function ask<T>(sink: Sink, question: () => T): T | undefined {
  try {
    return question();
  } catch (error) {
    reportSink(sink, error);
  }
}

/** A tracing system knows better than we do which trace is in force. */
export function addTraceId(record: LogRecord): LogRecord {
  const tracer = state.settings?.tracer;
  const traceId = tracer && ask(tracer, () => tracer.traceIdOf?.(record));
  if (traceId) record.traceId = traceId;
  return record;
}

export function write(routes: Route[], record: LogRecord): void {
  addTraceId(record);
  for (const { sink, filter } of routes) {
    try {
      if (filter && !filter(record)) continue;
      // An async sink goes on after we return. Were the woven code that it calls then logged, it would feed itself for ever.
      const written = state.asyncSinks.has(sink)
        ? runInScope({ diverted: { routes: [] } }, () => sink(record))
        : sink(record);
      if (written && typeof (written as PromiseLike<unknown>).then === "function") track(sink, written);
    } catch (error) {
      reportSink(sink, error);
    }
  }
}

function track(sink: Sink, written: unknown): void {
  state.asyncSinks.add(sink);
  const pending: Promise<unknown> = Promise.resolve(written)
    .catch((error: unknown) => reportSink(sink, error))
    .then(() => state.pending.delete(pending));
  state.pending.add(pending);
}

/**
 * Resolves when every sink has written all that it was given. It never rejects.
 *
 * @example
 * await flush();
 * process.exit(1);
 */
export async function flush(): Promise<void> {
  await Promise.all(state.pending);
  await Promise.all(
    (state.settings?.routes ?? []).map(async ({ sink }) => {
      try {
        await sink.flush?.();
      } catch (error) {
        reportSink(sink, error);
      }
    }),
  );
}
