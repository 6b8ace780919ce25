import { checkThreshold, type Level, type Threshold } from "./level.js";
import type { LogRecord, Snapshot } from "./record.js";
import { asyncStorage } from "./scope.js";
import { state, whileBusy } from "./state.js";
import { read } from "./values/read.js";
import { copyValue, VALUES_SHARE } from "./values/snapshot.js";
import { fail, warnOnce } from "./warning.js";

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
  /** Set by `watchLevel`, so that `isEnabled` need not be asked on each call. */
  readonly watch?: unknown;
}

/** Serves the sinks that were made with `watchCalls`. */
export interface CallWatcher {
  begin(call: { record(event: "entering"): LogRecord }, routes: Route[], endIsWoven: boolean): CallEnd | undefined;
  /** A tracing system knows better than we do which trace is in force. */
  addTraceId(record: LogRecord): void;
}

/** A sink with the level and filter that it is configured with. */
export interface Route extends SinkOptions {
  sink: Sink;
}

/** A route in use. */
interface OpenRoute extends Route {
  /** Whether the sink is known to go on after it returns. */
  isAsync?: boolean;
}

export function toRoute(entry: Sink | Route): OpenRoute {
  const sink = (entry as Route)?.sink ?? entry;
  if (typeof sink !== "function") fail("a sink is a function, or { sink, level, filter }");
  const { level = sink.level, filter = sink.filter } = entry;
  return { sink, level: level && checkThreshold(level), filter, isAsync: sink.constructor.name === "AsyncFunction" };
}

export function reportSink(sink: Sink, error: unknown): void {
  warnOnce(
    `a sink failed (told once): ${JSON.stringify(copyValue(read(error, "stack") ?? error, VALUES_SHARE))}`,
    sink,
  );
}

/** Runs one of a sink's optional methods, and gives undefined if it throws. */
export function ask<T>(sink: Sink, question: () => T): T | undefined {
  try {
    return question();
  } catch (error) {
    reportSink(sink, error);
  }
}

export function write(routes: OpenRoute[], record: LogRecord): void {
  state.watcher?.addTraceId(record);
  for (const route of routes) {
    const { sink, filter } = route;
    try {
      if (filter && !filter(record)) continue;
      const written = route.isAsync ? muted(() => sink(record)) : sink(record);
      if ((written as Partial<PromiseLike<unknown>> | undefined)?.then) {
        route.isAsync = true;
        const pending: Promise<unknown> = settle(sink, written).then(() => state.pending.delete(pending));
        state.pending.add(pending);
      }
    } catch (error) {
      reportSink(sink, error);
    }
  }
}

/** Async code goes on after we return. Were the woven code that a sink then calls logged, it would feed itself for ever. */
function muted(run: () => unknown): unknown {
  return asyncStorage() ? state.storage?.run({ diverted: { routes: [] } }, run) : run();
}

function settle(sink: Sink, work: unknown): Promise<unknown> {
  return Promise.resolve(work).catch((error: unknown) => reportSink(sink, error));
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
  await Promise.all(state.settings?.routes.map(({ sink }) => settle(sink, flushSink(sink))) ?? []);
}

function flushSink(sink: Sink): unknown {
  const run = (): unknown => ask(sink, () => sink.flush?.());
  return whileBusy(() => (sink.flush?.constructor.name === "AsyncFunction" ? muted(run) : run()));
}
