import { hostProcess } from "./environment.js";
import type { LogRecord, SnapshotFields } from "./record.js";
import type { Route } from "./sink.js";
import { state } from "./state.js";

/** What a call inherits from the calls around it. */
export interface Scope {
  context?: SnapshotFields;
  /** Adds to the context what is known only after the scope began, such as a request's user. Runs for each record. */
  complete?: (context: SnapshotFields | undefined) => SnapshotFields | undefined;
  traceId?: string;
  /** The nearest logged call, and how deep the calls below it are. */
  parentId?: number;
  depth?: number;
  /** While `routes` is set, records go there whatever their level, and not to the configured sinks. */
  diverted?: { routes?: Route[] };
}

/** The part of AsyncLocalStorage that is used. */
export interface ScopeStorage {
  getStore(): Scope | undefined;
  enterWith(scope: Scope | undefined): void;
  run<T>(scope: Scope, body: () => T): T;
}

/** Stands in where there is no AsyncLocalStorage. A scope then lasts until the code in it first waits. */
function synchronousStorage(): ScopeStorage {
  let current: Scope | undefined;
  return {
    getStore: () => current,
    enterWith: (scope) => void (current = scope),
    run(scope, body) {
      const outer = current;
      current = scope;
      try {
        return body();
      } finally {
        current = outer;
      }
    },
  };
}

/** Undefined in a browser, unless a scope was entered there. */
export function asyncStorage(): ScopeStorage | undefined {
  const hooks = !state.storage && hostProcess()?.getBuiltinModule?.("node:async_hooks");
  return hooks ? (state.storage = new hooks.AsyncLocalStorage<Scope | undefined>()) : state.storage;
}

function stamp(record: LogRecord, scope: Scope): void {
  if (scope.context) record.context = scope.complete?.(scope.context) ?? scope.context;
  if (scope.traceId) record.traceId = scope.traceId;
  if (scope.parentId) {
    record.parentId = scope.parentId;
    record.depth = scope.depth;
  }
}

export function scopeStorage(): ScopeStorage {
  state.stamp ??= stamp;
  return asyncStorage() ?? (state.storage = synchronousStorage());
}

export function currentScope(): Scope | undefined {
  return state.storage?.getStore();
}

/** Runs `body`, and all that it starts, in the current scope with `changes`. */
export function runInScope<T>(changes: Scope, body: () => T): T {
  return scopeStorage().run({ ...currentScope(), ...changes }, body);
}
