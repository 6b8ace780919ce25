import type { Configuration, Settings } from "./configure.js";
import type { LogRecord } from "./record.js";
import type { Scope, ScopeStorage } from "./scope.js";
import type { CallWatcher, Route } from "./sink.js";

/** Anything that caches what the settings mean for it. */
export interface Refreshable {
  refresh(): void;
}

/** All that is one per process. Other copies of the package share it, so its fields only ever gain company. */
export interface State {
  /** Undefined until the first site or `configure` needs them. */
  settings?: Settings;
  /** Undefined until the first scope is entered, since AsyncLocalStorage slows every promise on Node 20. */
  storage?: ScopeStorage;
  /** Lets `log-weaver run` add its sinks to those of each `configure`, and in place of the default console. */
  hostSinks?: (configured: Configuration["sinks"]) => Configuration["sinks"];
  /** Undefined until a sink is made with `watchLevel`. */
  onConfigure?: (routes: Route[]) => void;
  /** Held weakly, so that the sites of a module that was reloaded go with it. */
  sites: Set<WeakRef<Refreshable>>;
  /** True while a record is made or written. */
  busy: boolean;
  lastCallId: number;
  /** How many `recordCalls` are running. While there is one, every site is enabled. */
  recordings: number;
  pending: Set<Promise<unknown>>;
  /** Puts a scope's fields on a record. Set with the first scope, so that a bundle without scopes leaves it out. */
  stamp?: (record: LogRecord, scope: Scope) => void;
  /** Undefined until a sink is made with `watchCalls`. */
  watcher?: CallWatcher;
  told: Set<unknown>;
}

type Host = Record<symbol, State | undefined>;

export const state: State = ((globalThis as unknown as Host)[Symbol.for("log-weaver.state")] ??= {
  sites: new Set(),
  busy: false,
  lastCallId: 0,
  recordings: 0,
  pending: new Set(),
  told: new Set(),
});

const collected = new FinalizationRegistry<WeakRef<Refreshable>>((reference) => state.sites.delete(reference));

/** Has a site follow the settings, from now on. */
export function register<T extends Refreshable>(site: T): T {
  const reference = new WeakRef(site);
  state.sites.add(reference);
  collected.register(site, reference);
  site.refresh();
  return site;
}

export function refreshSites(): void {
  for (const reference of state.sites) reference.deref()?.refresh();
}

/** Runs code that may be the user's, and so may be woven, without logging it. */
export function whileBusy<T>(work: () => T): T {
  const wasBusy = state.busy;
  state.busy = true;
  try {
    return work();
  } finally {
    state.busy = wasBusy;
  }
}
