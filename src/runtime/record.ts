import type { Level } from "./level.js";

/** What happened to a call. `slow` follows its `exiting` or `throwing` when it took longer than `slowMs`. */
export type LogEvent = "entering" | "exiting" | "throwing" | "slow";

/** A copy of a value, made at the event: JSON-safe, bounded and free of secrets. */
export type Snapshot = undefined | null | boolean | number | string | Snapshot[] | SnapshotFields;

export interface SnapshotFields {
  [name: string]: Snapshot;
}

/** One event of one call. A field that does not apply is absent. All sinks get the same object, and must not change it. */
export interface LogRecord {
  event: LogEvent;
  level: Level;
  /** Milliseconds since the epoch. */
  time: number;
  logger: string;
  /** Undefined for a function that belongs to no class. */
  className: string | undefined;
  method: string;
  /** Relative to the project, with forward slashes. */
  file: string;
  line: number;
  /** The same on all records of one call, and unique in the process. */
  callId: number;
  /** The `callId` of the nearest logged call above this one. Needs the plugin's `callTree`. */
  parentId?: number;
  /** How many logged calls are above this one. Comes with `parentId`. */
  depth?: number;
  /** The values that the annotation names. */
  args?: SnapshotFields;
  result?: Snapshot;
  /** What was thrown. An Error gives `name`, `message`, `stack`, `cause` and its own fields. */
  error?: Snapshot;
  elapsedMs?: number;
  /** The annotation's template, filled in. It may hold any character that the values do. */
  message?: string;
  tags?: SnapshotFields;
  /** The fields of every `withContext` around the call. */
  context?: SnapshotFields;
  traceId?: string;
}
