import { passes } from "./level.js";
import { fillTemplate } from "./message.js";
import type { LogEvent, LogRecord, Snapshot, SnapshotFields } from "./record.js";
import type { Scope } from "./scope.js";
import { ask, write, type CallEnd, type Route } from "./sink.js";
import type { Values } from "./site-info.js";
import type { Site } from "./site.js";
import { state } from "./state.js";

/** One running call, as woven code sees it. Exactly one of the two methods is called, and neither may throw. */
export interface LogCall {
  /** What the calls below it have as `parentId`. */
  readonly callId?: number;
  exiting(result?: unknown): void;
  throwing(error: unknown): void;
}

/** It keeps the sinks that it began with, so that a level changed mid-call leaves no record without its pair. */
export class Call implements LogCall {
  readonly callId: number;
  /** When the function's own code began; undefined if nothing was done on entry. */
  readonly startedAt: number | undefined;
  readonly #site: Site;
  readonly #routes: Route[];
  readonly #slowRoutes: Route[];
  readonly #scope: Scope | undefined;
  #values: Values | undefined;
  /** Kept when `this` is to be read as the call ends, which is when its first record is made. */
  #unfinished: [values: unknown[], named: SnapshotFields | undefined] | undefined;
  #listeners: CallEnd[] | undefined;

  /** Runs while `state.busy` is set. See `Site` for `begun`. */
  constructor(
    site: Site,
    routes: Route[],
    slowRoutes: Route[],
    scope: Scope | undefined,
    values: unknown[],
    begun?: LogCall | null,
  ) {
    const joined = site.info.joins as Site | undefined;
    this.callId = begun?.callId || joined?.lastCallId || ++state.lastCallId;
    if (joined) joined.lastCallId = 0;
    site.lastCallId = this.callId;
    this.#site = site;
    this.#routes = routes;
    this.#slowRoutes = slowRoutes;
    this.#scope = scope;

    const logsEntering = site.logs("entering");
    if (routes.length || passes(site.level, "warn")) {
      const { reader } = site;
      const named = reader.copy(values);
      if (reader.readsThis && !logsEntering && begun === undefined) this.#unfinished = [values, named];
      else this.#values = reader.arrange(named);
    }
    if (begun !== undefined) {
      this.startedAt = (begun as Call | null)?.startedAt;
      return;
    }
    for (const route of routes) if (route.sink.onCall && site.logs("exiting")) this.#announce(route);
    if (logsEntering && routes.length) this.#write(routes, this.#record("entering"));
    this.startedAt = performance.now();
  }

  exiting(result?: unknown): void {
    this.#end("exiting", result);
  }

  throwing(error: unknown): void {
    this.#end("throwing", error);
  }

  #announce({ sink, filter }: Route): void {
    const start = this.#record("entering");
    const end = ask(sink, () => (!filter || filter(start)) && sink.onCall?.(start));
    if (typeof end === "function") (this.#listeners ??= []).push((...outcome) => ask(sink, () => end(...outcome)));
  }

  #end(event: "exiting" | "throwing", outcome: unknown): void {
    const wasBusy = state.busy;
    state.busy = true;
    try {
      const site = this.#site;
      const { reader, info } = site;
      const elapsedMs = this.startedAt === undefined ? undefined : performance.now() - this.startedAt;
      if (this.#unfinished) this.#values = reader.arrange(reader.copy(...this.#unfinished));
      const failed = event === "throwing" && !reader.ignores(outcome);
      const written = this.#routes.length > 0 && site.logs(event) && (failed || event === "exiting");
      const error: Snapshot = failed && (written || this.#listeners) ? reader.outcome(outcome, "error") : undefined;
      if (written) {
        const record = this.#record(event);
        if (failed) record.error = error;
        else if (info.result !== false) record.result = reader.outcome(outcome, "result");
        if (elapsedMs !== undefined) record.elapsedMs = elapsedMs;
        this.#write(this.#routes, record);
      }
      if (info.slowMs !== undefined && elapsedMs !== undefined && elapsedMs > info.slowMs) {
        const record = this.#record("slow");
        record.elapsedMs = elapsedMs;
        this.#write(this.#slowRoutes, record);
      }
      if (this.#listeners) for (const listener of this.#listeners) listener(failed, error, elapsedMs as number);
    } catch {
      // Out of stack. The record is lost, and the call goes on.
    } finally {
      state.busy = wasBusy;
    }
  }

  #record(event: LogEvent): LogRecord {
    const site = this.#site;
    const record: LogRecord = {
      event,
      level: event === "slow" ? "warn" : site.level,
      time: Date.now(),
      logger: site.logger,
      className: site.className,
      method: site.method,
      file: site.info.file,
      line: site.info.line,
      callId: this.callId,
    };
    // A slow record is louder than most annotations, and must not carry their values to a wider audience.
    const args = this.#values?.args;
    if (args && (event !== "slow" || passes(site.level, "warn"))) record.args = args;
    const { tags } = site.reader;
    if (tags) record.tags = tags;
    const scope = this.#scope;
    if (scope?.context) record.context = scope.complete?.(scope.context) ?? scope.context;
    if (scope?.traceId) record.traceId = scope.traceId;
    if (scope?.parentId) {
      record.parentId = scope.parentId;
      record.depth = scope.depth;
    }
    return record;
  }

  #write(routes: Route[], record: LogRecord): void {
    const tracer = state.settings?.tracer;
    const traceId = tracer && ask(tracer, () => tracer.traceIdOf?.(record));
    if (traceId) record.traceId = traceId;
    const template = this.#site.info.messages?.[record.event];
    if (template !== undefined) record.message = fillTemplate(template, record, this.#values?.named);
    write(routes, record);
  }
}
