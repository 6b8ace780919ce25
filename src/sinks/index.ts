// The sinks that need no other package. Like the runtime, they load in browsers and workers.

export type { SummaryOptions } from "./summary/output.js";
export { statsSink, type StatsRow, type StatsSink } from "./summary/stats.js";
export { treeSink, type TreeSink } from "./summary/tree.js";
