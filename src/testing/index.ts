/* Call history for tests: what was called, with what, and what came of it. */
export { formatCalls } from "./history.js";
export { recordingProxy, type ProxyOptions } from "./proxy.js";
export { recordCalls, type Recording } from "./record-calls.js";
