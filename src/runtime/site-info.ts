import type { Level } from "./level.js";
import type { LogEvent, SnapshotFields } from "./record.js";
import type { MaskEntry } from "./values/mask.js";

export type ErrorClass = abstract new (...args: never[]) => unknown;

/** Gets snapshots, never the program's own objects, and returns what is logged in their place. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- users destructure and annotate this parameter as they please
export type ValueFilter = (values: any) => unknown;

/**
 * What the plugin knows of one annotated function. Woven code gets published, so fields are only ever added.
 * Those that may name the module's own variables are functions, because a site is made before the module runs.
 */
export interface SiteInfo {
  file: string;
  line: number;
  /** By default the logger's name; null for a function that belongs to no class. */
  className?: string | null;
  /** By default `debug`. */
  level?: Level;
  /** By default entering, exiting and throwing. */
  events?: readonly LogEvent[];
  /** The names of the values that woven code passes, in order. A name that starts at `this` is passed `this` itself. */
  args?: readonly string[];
  /** The names of further values, which only messages show. */
  messageArgs?: readonly string[];
  /** Where a destructured value came from: `{ apiKey: k }` gives `{ k: "apiKey" }`. */
  sources?: Readonly<Record<string, string>>;
  /** `this` may not exist yet, so it is passed as a function that reads it. */
  lazyThis?: boolean;
  result?: boolean;
  mask?: readonly MaskEntry[];
  messages?: Readonly<Partial<Record<LogEvent, string>>>;
  slowMs?: number;
  ignore?: () => ErrorClass | string | readonly (ErrorClass | string)[];
  filter?: () => ValueFilter;
  tags?: () => object;
  /** The site that logs the entering of the same function, whose call id this one shares. */
  joins?: object;
}

/** The values of one call, by name. */
export interface Values {
  /** What records show. */
  args: SnapshotFields | undefined;
  /** What messages may show. */
  named: SnapshotFields | undefined;
}
