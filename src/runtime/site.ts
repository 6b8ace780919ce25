import { Call, type LogCall } from "./call.js";
import { settings } from "./configure.js";
import { passes, type Level } from "./level.js";
import type { LogEvent } from "./record.js";
import { currentScope } from "./scope.js";
import { ask, type Route } from "./sink.js";
import type { SiteInfo } from "./site-info.js";
import { register, state } from "./state.js";
import { ValueReader } from "./values/reader.js";

/** One annotated function, as woven code sees it. With `Logger` and `LogCall`, all that a house logger implements. */
export interface LogSite {
  /** Read once at the start of each call. Keep it a plain field: it is all that a call costs while logging is off. */
  readonly enabled: boolean;
  /** Starts a call, with the values that `args` names. Nothing more is logged of it if this returns undefined. */
  entering(...values: unknown[]): LogCall | undefined;
  /** For `LogThrowing`, which does nothing on entry. `call` is that of another annotation on the same function. */
  throwing(error: unknown, values: unknown[], call?: LogCall | false): void;
}

export interface Logger {
  method(name: string, info: SiteInfo): LogSite;
}

const NO_ROUTES: Route[] = [];

export class Site implements LogSite {
  // Declared, so that its first value is its real one: V8 folds a field that was never rewritten.
  declare enabled: boolean;
  readonly logger: string;
  readonly className: string | undefined;
  readonly method: string;
  readonly level: Level;
  readonly info: SiteInfo;
  /** The id of the call just entered, for the site that `joins` this one. */
  lastCallId = 0;
  #routes = NO_ROUTES;
  #slowRoutes = NO_ROUTES;
  /** Whether a logger behind a sink may change its level without telling us. */
  #mustAsk = false;
  #reader: ValueReader | undefined;

  constructor(logger: string, method: string, info: SiteInfo) {
    this.logger = logger;
    this.className = info.className === null ? undefined : (info.className ?? logger);
    this.method = method;
    this.level = info.level ?? "debug";
    this.info = info;
    this.refresh();
    register(this);
  }

  /** Made on first use, as most sites are never on. */
  get reader(): ValueReader {
    return (this.#reader ??= new ValueReader(this.info));
  }

  logs(event: LogEvent): boolean {
    return this.info.events?.includes(event) ?? true;
  }

  refresh(): void {
    const { rules, routes } = settings();
    const { logger, className = logger, method, info } = this;
    const names = [logger, className, `${className}.${method}`, `${logger}.${method}`];
    if (!this.className) names.push(method);
    const given = rules.find(({ matcher }) => names.some((name) => matcher.test(name)))?.threshold;
    const routesAt = (level: Level): Route[] => {
      const open = routes.filter(
        ({ sink, level: own }) =>
          passes(level, given ?? own ?? (sink.isEnabled ? "trace" : "info")) &&
          passes(level, own ?? "trace") &&
          (!sink.watch || this.#takes(sink, level)),
      );
      return open.length ? open : NO_ROUTES;
    };
    this.#routes = info.events?.length === 0 ? NO_ROUTES : routesAt(this.level);
    this.#slowRoutes = info.slowMs === undefined ? NO_ROUTES : routesAt("warn");
    this.#mustAsk = routes.some(({ sink }) => sink.isEnabled && !sink.watch);
    this.#reader = undefined;
    this.lastCallId = 0;
    const enabled = this.#routes !== NO_ROUTES || this.#slowRoutes !== NO_ROUTES || state.recordings > 0;
    if (this.enabled !== enabled) this.enabled = enabled;
  }

  entering(...values: unknown[]): Call | undefined {
    return this.#start(values);
  }

  throwing(error: unknown, values: unknown[], call?: LogCall | false): void {
    this.#start(values, call || null)?.throwing(error);
  }

  /** `begun` is given when the call is already ending: what another site knows of it, or null. */
  #start(values: unknown[], begun?: LogCall | null): Call | undefined {
    if (state.busy) return undefined;
    state.busy = true;
    try {
      const scope = currentScope();
      const diverted = scope?.diverted?.routes;
      const routes = diverted ?? this.#open(this.#routes, this.level);
      const slowRoutes = diverted ?? this.#open(this.#slowRoutes, "warn");
      if (!routes.length && !slowRoutes.length) return undefined;
      return new Call(this, routes, slowRoutes, scope, values, begun);
    } catch {
      return undefined; // out of stack
    } finally {
      state.busy = false;
    }
  }

  #open(routes: Route[], level: Level): Route[] {
    return this.#mustAsk && routes.length ? routes.filter(({ sink }) => this.#takes(sink, level)) : routes;
  }

  #takes(sink: Route["sink"], level: Level): boolean {
    return ask(sink, () => sink.isEnabled?.(level, this.logger)) ?? true;
  }
}

/**
 * For woven code: the logger of one class or module, which makes a site for each annotated function.
 *
 * @example
 * const site = getLogger("Orders").method("place", { args: ["order"], file: "src/orders.ts", line: 4 });
 */
export function getLogger(name: string): Logger {
  return { method: (method, info) => new Site(name, method, info) };
}
