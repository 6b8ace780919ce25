import type { Level } from "../runtime/level.js";
import type { LogRecord } from "../runtime/record.js";
import type { Sink } from "../runtime/sink.js";
import { headline } from "./headline.js";
import { levelNames, type CustomLevelOptions } from "./level-names.js";
import { requireMethods, sinkOptions } from "./options.js";
import { waitWhile } from "./wait.js";
import { watchLevel } from "./watch-level.js";

/** The part of a pino logger that is used, beside its level methods. Fastify's `app.log` fits too. */
export interface PinoLogger {
  level: string;
  isLevelEnabled?(level: string): boolean;
  flush?(done?: () => void): void;
}

type LevelMethods = Record<string, (fields: object, text: string) => void>;

/**
 * Writes records to a pino logger, and follows its level.
 *
 * @example
 * configure({ sinks: [pinoSink(pino({ level: "debug" }))] });
 */
export function pinoSink(logger: PinoLogger, options: CustomLevelOptions = {}): Sink {
  const common = sinkOptions("pinoSink", options, ["levels"]);
  requireMethods("pinoSink", logger, ["child"], "a logger, such as pino()");
  const names = levelNames("pinoSink", logger, options.levels);
  const methods = logger as unknown as LevelMethods;

  // The method is looked up each time, because pino replaces its methods when its level changes.
  const sink = (record: LogRecord): void => methods[names[record.level]]?.(fieldsOf(record), headline(record));

  Object.assign(sink, common, {
    isEnabled: (level: Level) => logger.isLevelEnabled?.(names[level]) ?? true,
    flush: () => flushPino(logger),
  });
  return announcesChanges(logger) ? watchLevel(sink, (changed) => onLevelChange(logger, changed)) : sink;
}

/** Leaves out `level`, `time` and `message`, which pino writes itself. It skips what is undefined. */
function fieldsOf(record: LogRecord): object {
  return {
    event: record.event,
    logger: record.logger,
    className: record.className,
    method: record.method,
    file: record.file,
    line: record.line,
    callId: record.callId,
    parentId: record.parentId,
    depth: record.depth,
    traceId: record.traceId,
    args: record.args,
    result: record.result,
    error: record.error,
    elapsedMs: record.elapsedMs,
    tags: record.tags,
    context: record.context,
  };
}

interface LevelEmitter extends PinoLogger {
  levelVal?: number;
  listeners(event: string): unknown[];
  on(event: string, listener: () => void): unknown;
  off(event: string, listener: () => void): unknown;
}

/** In pino's browser build these methods exist, and do nothing. */
function announcesChanges(logger: PinoLogger): logger is LevelEmitter {
  return Array.isArray((logger as Partial<LevelEmitter>).listeners?.("level-change"));
}

/**
 * A child inherits from its parent by prototype: its level unless it has its own, and perhaps its listeners.
 * So a change may be announced by any ancestor, and an announcement may be about any relative.
 */
function onLevelChange(logger: LevelEmitter, changed: () => void): () => void {
  let { level } = logger;
  const listener = (): void => {
    if (logger.level === level) return;
    level = logger.level;
    changed();
  };
  const lineage: LevelEmitter[] = [];
  for (let next = logger; next?.levelVal !== undefined; next = Object.getPrototypeOf(next)) lineage.unshift(next);
  for (const emitter of lineage) {
    if (!emitter.listeners("level-change").includes(listener)) emitter.on("level-change", listener);
  }
  return () => lineage.forEach((emitter) => emitter.off("level-change", listener));
}

/** A Node stream, a `pino.destination` or a `pino.multistream`. */
interface Destination {
  destroyed?: boolean;
  writableLength?: number;
  _writing?: boolean;
  streams?: { stream: Destination }[];
  flush?(done: () => void): void;
}

/** pino's own `flush` calls back at once for a Node stream, a multistream or a destination without `minLength`. */
async function flushPino(logger: PinoLogger): Promise<void> {
  const destinations = leavesOf(destinationOf(logger));
  const isWriting = (each: Destination): boolean => !each.destroyed && !!(each._writing || each.writableLength);
  // A destination that is flushed in the middle of a write keeps back what is shorter than its `minLength`.
  await waitWhile(() => destinations.some(isWriting), "pino");
  let flushing = 0;
  for (const destination of destinations) {
    if (destination.destroyed || !destination.flush) continue;
    if (destination.flush.length) flushing++;
    destination.flush(() => flushing--);
  }
  await waitWhile(() => flushing > 0 || destinations.some(isWriting), "pino");
}

/** Found by the symbol's name, since `pino.symbols` would be those of one copy of pino. Failing that, the logger. */
function destinationOf(logger: PinoLogger): Destination {
  for (let holder: object | null = logger; holder; holder = Object.getPrototypeOf(holder)) {
    const key = Object.getOwnPropertySymbols(holder).find(({ description }) => description === "pino.stream");
    if (key) return Reflect.get(holder, key) as Destination;
  }
  return logger;
}

function leavesOf(destination: Destination): Destination[] {
  return destination.streams?.flatMap(({ stream }) => leavesOf(stream)) ?? [destination];
}
